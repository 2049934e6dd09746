package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.detect.Finding;
import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Stall;
import dev.lockfree.verify.explore.trace.Places;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.scenario.Assumption;
import dev.lockfree.verify.scenario.Violation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns what executions met into the assumptions of a verdict, each at the user's line. */
final class AssumptionList {
  /** With real threads these come out as they really do. */
  private static final Set<Assumption.Kind> LIFTED_BY_STRESS =
      EnumSet.of(
          Assumption.Kind.CLOCK,
          Assumption.Kind.PROCESSORS,
          Assumption.Kind.HASHES,
          Assumption.Kind.RANDOM,
          Assumption.Kind.WEAK_REFERENCES,
          Assumption.Kind.FINALIZERS);

  private AssumptionList() {}

  /** Lists the assumptions of a pass, by kind, and the user's own places first. */
  static List<Assumption> of(List<Assumptions.Met> met, Settings settings, Places places) {
    Map<String, Assumption> own = new LinkedHashMap<>();
    Map<String, Assumption> elsewhere = new LinkedHashMap<>();
    for (Assumptions.Met meeting : met) {
      Assumption.Kind kind = meeting.kind();
      if (kind == Assumption.Kind.SEQUENTIAL_CONSISTENCY && settings.isWeak()) {
        continue; // The weak model has been run too.
      }
      Throwable stack = meeting.stack();
      String caller = stack == null ? "" : places.ofCaller(Transfer.stackOf(stack));
      Site site = meeting.site();
      String place = caller.isEmpty() && !site.isJdk ? site.toString() : caller;
      String name = meeting.trusted();
      String trusted = name.substring(name.lastIndexOf('.') + 1).replaceFirst("\\$.*", "");
      Assumption assumption = new Assumption(kind, place, trusted, option(kind, settings));
      (place.isEmpty() ? elsewhere : own).putIfAbsent(kind + trusted + place, assumption);
    }
    List<Assumption> all = new ArrayList<>(own.values());
    for (Assumption other : elsewhere.values()) {
      if (all.stream().noneMatch(known -> known.phrase().equals(other.phrase()))) {
        all.add(other);
      }
    }
    all.sort(Comparator.comparing(Assumption::kind));
    return all;
  }

  private static String option(Assumption.Kind kind, Settings settings) {
    return switch (kind) {
      case SEQUENTIAL_CONSISTENCY, COMPILER_ORDER -> "--memory java";
      case TIMEOUTS, DEADLINES ->
          settings.awaitsThreads() && !settings.anyTimeouts() ? "--timeouts any" : "";
      default ->
          LIFTED_BY_STRESS.contains(kind) && !settings.awaitsThreads() ? "--mode stress" : "";
    };
  }

  /**
   * What a violation rests on. An execution is a fact, so only its being endless can be assumed.
   */
  static List<Assumption> of(Finding finding) {
    Execution execution = finding.execution();
    List<Assumption> all = new ArrayList<>();
    if (finding.cycleStart() >= 0 && !(execution.ending() instanceof Ending.Cycle)) {
      String place = Places.ofStep(execution.events().get(finding.cycleStart()).step);
      all.add(new Assumption(Assumption.Kind.ENDLESS_CYCLE, place, "", ""));
    }
    boolean restsOnSpins =
        finding.kind() == Violation.Kind.LIVELOCK || finding.kind() == Violation.Kind.NOT_LOCK_FREE;
    for (Stall stall : restsOnSpins ? execution.stuck() : List.<Stall>of()) {
      LoopRound round = stall.round();
      String place = round != null && round.site().omitsBackOff() ? round.site().toString() : "";
      if (!place.isEmpty() && all.stream().noneMatch(known -> known.place().equals(place))) {
        all.add(new Assumption(Assumption.Kind.BACK_OFF, place, "", ""));
      }
    }
    return all;
  }
}
