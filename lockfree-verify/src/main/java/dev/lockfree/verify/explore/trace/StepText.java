package dev.lockfree.verify.explore.trace;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import java.util.Locale;
import java.util.Set;

/** Puts steps into words. */
final class StepText {
  private static final int MAX_NAME = 27;

  /** The verbs whose variable is the thread's own. */
  private static final Set<String> OF_ITSELF =
      Set.of("park", Transition.USE_PERMIT, Transition.STOP_WAITING);

  private StepText() {}

  /** Whether it is more than the explorer's bookkeeping. */
  static boolean isWorthShowing(Event event) {
    if (event.type() == Step.Type.WAKE || isSpuriousWakeUp(event)) {
      return true;
    } else if (!event.isAccess()) {
      return false;
    }
    Transition transition = event.step.transition();
    if (transition != null && transition.verb().equals(Transition.USE_PERMIT)) {
      return event.writes;
    }
    return transition == null
        || !transition.verb().isEmpty()
        || (event.at().slot == SyncSlot.FOREIGN && event.isPlain());
  }

  static boolean isSpuriousWakeUp(Event event) {
    return event.type() == Step.Type.SPURIOUS_WAKE_UP && event.deviates();
  }

  static String of(Event event, Naming naming) {
    if (event.type() == Step.Type.WAKE) {
      return "sleeps " + duration((Long) requireNonNull(event.step.operand()));
    } else if (event.type() == Step.Type.SPURIOUS_WAKE_UP) {
      return "wakes spuriously";
    }
    Transition transition = event.step.transition();
    String variable = naming.variable(event.at());
    if (event.at().slot == SyncSlot.FOREIGN) {
      return event.site().describeCall(variable, event.at().holder.object);
    } else if (transition != null) {
      String done =
          transition.verb() + (OF_ITSELF.contains(transition.verb()) ? "" : " " + variable);
      return transition.allows(event.found) ? done : done + " gives up";
    } else if (!event.step.isAtomic()) {
      return variable + (event.writes ? " = " : " -> ") + naming.value(event.at(), event.seen());
    }
    String found = naming.value(event.at(), event.found);
    if (!event.writes) {
      return "CAS " + variable + " fails: it is " + found;
    }
    return (event.step.access().kind().compares() ? "CAS " : "update ")
        + variable
        + " "
        + found
        + " => "
        + naming.value(event.at(), event.written);
  }

  private static String duration(long nanos) {
    long seconds = nanos / 1_000_000_000;
    if (seconds < 10) {
      return nanos < 1_000_000 ? nanos + " ns" : nanos / 1_000_000 + " ms";
    }
    return seconds % 3600 == 0
        ? seconds / 3600 + " h"
        : seconds % 60 == 0 ? seconds / 60 + " min" : seconds + " s";
  }

  /** For example "plain write of count at Counter.java:7". */
  static String access(Event event, Naming naming, Places places) {
    String mode =
        (event.writes ? event.step.access().write() : event.mode()).name().toLowerCase(Locale.ROOT);
    String what =
        event.at().slot == SyncSlot.FOREIGN
            ? "call of " + of(event, naming)
            : event.at().isSync()
                ? of(event, naming)
                : mode + (event.writes ? " write of " : " read of ") + naming.variable(event.at());
    String place = Places.ofStep(event.step);
    String caller = places.ofUser(event.step);
    return what
        + (place.isEmpty() ? " by the caller" : " at " + place)
        + (caller.equals(place) ? "" : " (from " + caller + ")");
  }

  static String method(StackTraceElement frame) {
    String type = Naming.simpleName(frame.getClassName());
    if ((type.startsWith("Abstract") || type.length() + frame.getMethodName().length() > MAX_NAME)
        && !frame.getMethodName().equals("<init>")) {
      return frame.getMethodName() + "(...)";
    }
    return frame.getMethodName().equals("<init>")
        ? "new " + type + "(...)"
        : type + "." + frame.getMethodName() + "(...)";
  }
}
