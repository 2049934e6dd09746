package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Slot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A selectively uniform random walk (Zhao, Wolff, Mathur and Roychoudhury, ASPLOS 2025). It picks
 * one contended variable, and makes every order of the accesses to that equally likely: the next is
 * by a thread drawn in proportion to how many it has left, as counted in the previous execution.
 * All other steps are taken in any order.
 */
public final class Surw extends Sampling {
  /** Names a variable across executions: the how-manieth of its slot to be used, or all of them. */
  private record Name(Slot slot, int ordinal) {
    static final int ALL = -1;
  }

  private @Nullable Execution previous;
  private @Nullable Name selected;
  private final List<Location> seen = new ArrayList<>();
  private int[] left = {};
  private int intended;

  public Surw(SplittableRandom random, RacySites racy) {
    super(random, racy);
  }

  @Override
  public void begin(Settings settings, long precision) {
    super.begin(settings, precision);
    List<Event> events = previous == null ? List.of() : previous.events();
    List<Event> racing =
        events.stream().filter(event -> !event.races.isEmpty() && event.isAccess()).toList();
    selected = null;
    if (previous != null && !racing.isEmpty()) {
      select(previous, racing.get(random.nextInt(racing.size())).at());
    }

    seen.clear();
    intended = draw();
  }

  @Override
  public void end(Execution execution) {
    previous = execution;
  }

  private void select(Execution profile, Location location) {
    seen.clear();
    for (Event event : profile.events()) {
      if (event.isAccess() && event.at().slot == location.slot && !seen.contains(location)) {
        ordinal(event.at());
      }
    }
    selected = new Name(location.slot, random.nextInt(4) == 0 ? Name.ALL : seen.indexOf(location));
    left = new int[profile.threads().size()];
    for (Event event : profile.events()) {
      left[event.thread()] += !event.isSilent() && isSelected(event.step) ? 1 : 0;
    }
  }

  private int ordinal(Location location) {
    if (!seen.contains(location)) {
      seen.add(location);
    }
    return seen.indexOf(location);
  }

  private boolean isSelected(Step step) {
    Location location = step.location();
    return selected != null
        && location != null
        && location.slot == selected.slot
        && (selected.ordinal == Name.ALL
            || (seen.size() > selected.ordinal
                ? seen.get(selected.ordinal) == location
                : ordinal(location) == selected.ordinal));
  }

  /** Returns the thread that is to make the next selected access, or -1. */
  private int draw() {
    int total = selected == null ? 0 : Arrays.stream(left).sum();
    int ticket = total == 0 ? -1 : random.nextInt(total);
    int thread = -1;
    while (ticket >= 0) {
      ticket -= left[++thread];
    }
    return thread;
  }

  @Override
  boolean staysWith(Step current) {
    return !isSelected(current) && (super.staysWith(current) || random.nextInt(4) > 0);
  }

  @Override
  Step among(List<Step> enabled, @Nullable Step running) {
    Step choice = null;
    int count = 0;
    for (Step step : enabled) {
      if ((step.thread() == intended || intended < 0 || !isSelected(step))
          && random.nextInt(++count) == 0) {
        choice = step;
      }
    }
    // If the intended thread cannot get there, it waits for one of these.
    return choice != null ? choice : enabled.get(random.nextInt(enabled.size()));
  }

  @Override
  void yielded(int thread) {
    intended = -1;
  }

  @Override
  public void taken(Event event) {
    super.taken(event);
    if (isSelected(event.step)) {
      if (event.thread() < left.length && left[event.thread()] > 0) {
        left[event.thread()]--;
      }
      intended = draw();
    }
  }
}
