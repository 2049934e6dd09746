package dev.lockfree.verify.explore.trace;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.ThreadInfo;
import dev.lockfree.verify.hooks.Access;
import java.util.ArrayList;
import java.util.List;

/** Says which threads still had work to do when another threw: it may have counted on that work. */
final class Unfinished {
  private static final int MAX_SHOWN = 3;

  private Unfinished() {}

  static List<String> describe(
      Execution execution, List<Step> steps, Naming naming, Places places) {
    List<String> sentences = new ArrayList<>();
    for (Step next : steps) {
      if (!onlyJoinsOrEnds(next)) {
        ThreadInfo thread = execution.threads().get(next.thread());
        sentences.add(naming.fullName(thread) + progress(execution, thread, next, places));
      }
    }
    int more = sentences.size() - MAX_SHOWN;
    if (more > 1) {
      sentences.subList(MAX_SHOWN, sentences.size()).clear();
      sentences.add("and " + more + " more had not finished");
    }
    return sentences;
  }

  /** To wait for another thread's end, or to end, is no work of its own. */
  private static boolean onlyJoinsOrEnds(Step next) {
    return next.location() != null
        && next.at().slot == SyncSlot.LIFE
        && next.at().holder.object instanceof Thread
        && (next.waiting() != null
            || (next.stack().isEmpty() && next.access().kind() != Access.Kind.GET));
  }

  private static String progress(Execution execution, ThreadInfo thread, Step next, Places places) {
    String place = places.ofCaller(next.stack());
    if (!place.isEmpty()) {
      return (next.type() == Step.Type.WAKE ? " was still asleep at " : " had got only as far as ")
          + place;
    }
    String start = "";
    for (Event event : execution.events()) {
      if (start.isEmpty() && event.writes && event.at().holder.object == thread.thread()) {
        start = event.at().slot == SyncSlot.LIFE ? places.ofCaller(event.step.stack()) : "";
      }
    }
    boolean ran =
        execution.log().of(thread.id()).stream()
            .anyMatch(step -> !places.ofCaller(step.step.stack()).isEmpty());
    return (start.isEmpty() ? "" : ", started at " + start + ",")
        + (ran ? " was between tasks" : " had not run yet");
  }
}
