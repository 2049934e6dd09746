package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.detect.Races;
import dev.lockfree.verify.explore.detect.Races.Race;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.search.Schedule;
import dev.lockfree.verify.explore.trace.Places;
import dev.lockfree.verify.explore.trace.RaceText;
import dev.lockfree.verify.explore.worker.Worker;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.subject.BadSubjectException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds a data race that a pass should mention: one in the user's code, or one on an object that is
 * not rewritten, which would have been a failure had it been theirs.
 *
 * <p>The search only notes the executions in which a new pair of sites could have gone either way.
 * After it, these are run again as race-freedom would have them run, since only then is all of
 * happens-before recorded. So a warning is always of a real race, and never changes the search.
 */
final class RaceWarning {
  private static final int MAX_SIGHTINGS = 12;

  private final Worker worker;
  private final Function<OwnPackages, Places> placesOf;
  private final List<ReplayToken> sightings = new ArrayList<>();
  private final Set<Long> pairs = new HashSet<>();
  private final BitSet knownSites = new BitSet();
  private final BitSet ownSites = new BitSet();
  private @Nullable Places places;

  RaceWarning(Worker worker, Function<OwnPackages, Places> placesOf) {
    this.worker = worker;
    this.placesOf = placesOf;
  }

  /** Takes an execution of the search, and its scenario unless it is a program's. */
  void watch(Execution execution, @Nullable Scenario scenario) {
    Settings settings = execution.settings();
    List<Event> events = execution.events();
    boolean sighted = false;
    for (int i = 0; i < events.size() && sightings.size() < MAX_SIGHTINGS; i++) {
      Event event = events.get(i);
      for (int j = 0; j < event.races.size(); j++) {
        Event earlier = event.races.get(j);
        sighted |=
            isOfInterest(earlier, event, settings)
                && pairs.add((long) earlier.site().id << Integer.SIZE | event.site().id);
      }
    }
    if (sighted) {
      sightings.add(ReplayToken.of(worker, settings, scenario, Schedule.of(events)));
    }
  }

  private boolean isOfInterest(Event first, Event second, Settings settings) {
    if (!first.isAccess() || !second.isAccess()) {
      return false;
    } else if (second.at().slot == SyncSlot.FOREIGN) {
      return settings.own().isGiven() && first.isPlain() && second.isPlain();
    }
    return !settings.raceFree()
        && !second.at().isSync()
        && (isOrdinary(first) || isOrdinary(second))
        && (isOwn(first.site(), settings) || isOwn(second.site(), settings));
  }

  /** Whoever picks a mode of a {@code VarHandle}, even the plain one, has thought of races. */
  @SuppressWarnings("ReferenceEquality") // A handle's plain access is equal, but another object.
  private static boolean isOrdinary(Event event) {
    return event.step.access() == Access.READ || event.step.access() == Access.WRITE;
  }

  private boolean isOwn(Site site, Settings settings) {
    if (!knownSites.get(site.id)) {
      places = places != null ? places : placesOf.apply(settings.own());
      knownSites.set(site.id);
      ownSites.set(site.id, !site.isSynthetic() && places.isWrittenByUser(site.className));
    }
    return ownSites.get(site.id);
  }

  List<ReplayToken> sightings() {
    return sightings;
  }

  /**
   * Returns a sentence on the first race that some sightings show, or none.
   *
   * @param run follows a token roughly, under other settings
   */
  List<String> confirm(List<ReplayToken> seen, BiFunction<ReplayToken, Settings, Execution> run) {
    try {
      for (ReplayToken token : seen) {
        Settings settings = token.settings();
        worker.precision().addAll(token.details());
        Race race =
            Races.first(
                run.apply(token, settings.withRaces()),
                event -> isOwn(event.site(), settings),
                (first, second) -> isOfInterest(first, second, settings));
        if (race != null) {
          return List.of(RaceText.warning(race));
        }
      }
    } catch (GaveUp | BadSubjectException ignored) {
      // The verdict stands: it promised nothing of races.
    }
    return List.of();
  }
}
