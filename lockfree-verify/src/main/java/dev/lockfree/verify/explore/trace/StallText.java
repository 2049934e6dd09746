package dev.lockfree.verify.explore.trace;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Stall;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Wait;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Says where the threads that cannot go on are, what they wait for, and who holds that. */
final class StallText {
  private static final int MAX_SHOWN = 8;

  private StallText() {}

  static boolean isJoin(Stall stall) {
    Step step = stall.step();
    return step.location() != null
        && step.at().slot == SyncSlot.LIFE
        && step.at().holder.object instanceof Thread;
  }

  /** Threads that hold what others wait for come first, and those that only join come last. */
  static List<String> describe(List<Stall> all, Naming naming, Places places) {
    List<Stall> stuck = new ArrayList<>();
    List<Stall> others = new ArrayList<>();
    List<Stall> joins = new ArrayList<>();
    for (Stall stall : all) {
      if (!stall.idle()) {
        boolean first = all.size() <= MAX_SHOWN ? !isJoin(stall) : holdsUp(stall, all);
        (first ? stuck : isJoin(stall) ? joins : others).add(stall);
      }
    }
    stuck.addAll(others);
    stuck.addAll(joins);
    List<String> sentences = new ArrayList<>();
    for (Stall stall : stuck.subList(0, Math.min(stuck.size(), MAX_SHOWN))) {
      sentences.add(naming.fullName(stall.thread()) + stall(stall, naming, places));
    }
    if (stuck.size() > MAX_SHOWN) {
      sentences.add("and " + (stuck.size() - MAX_SHOWN) + " more");
    }
    return sentences;
  }

  private static boolean holdsUp(Stall stall, List<Stall> all) {
    return all.stream().anyMatch(other -> other.holders().contains(stall.thread().thread()));
  }

  /** What follows the thread's name. */
  private static String stall(Stall stall, Naming naming, Places places) {
    LoopRound round = stall.round();
    Step step = stall.step();
    if (round != null) {
      List<String> variables =
          round.events().stream()
              .filter(event -> event.reads() && !event.at().isSync())
              .sorted(Comparator.comparing(event -> !event.at().isShared()))
              .map(
                  event ->
                      naming.variable(event.at()) + " = " + naming.value(event.at(), event.found))
              .distinct()
              .limit(3)
              .toList();
      String caller = places.ofUser(step);
      return " spins at "
          + round.site()
          + (caller.equals(round.site().toString()) ? "" : " (from " + caller + ")")
          + (variables.isEmpty() ? "" : ", seeing " + String.join(", ", variables));
    }
    Wait wait = requireNonNull(step.waiting());
    int depth = places.libraryDepth(step.stack());
    StackTraceElement entry = depth == 0 ? null : step.stack().get(depth - 1);
    boolean primitive = entry == null || (isPrimitive(entry) && wait.object() != null);
    List<String> holders = stall.holders().stream().map(naming::value).toList();
    String goal = primitive ? "" : " in " + StepText.method(requireNonNull(entry));
    if (primitive || !holders.isEmpty() || wait.object() instanceof Class) {
      String object = wait.object() == null ? "" : naming.value(wait.object());
      goal += " for " + (wait.goal() + " " + object).strip();
    }
    return " waits at "
        + places.ofUser(step)
        + goal
        + (holders.isEmpty() ? "" : ", held by " + String.join(" and ", holders));
  }

  private static boolean isPrimitive(StackTraceElement frame) {
    return Places.isPrimitive(frame.getClassName());
  }
}
