package dev.lockfree.verify.explore.trace;

import dev.lockfree.verify.explore.detect.Races.Race;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.hooks.Slot;

/** Puts a race that is no failure into one sentence. Its execution need not be traced. */
public final class RaceText {
  private RaceText() {}

  public static String warning(Race race) {
    Event first = race.first();
    Event second = race.second();
    Slot slot = second.at().slot;
    if (slot == SyncSlot.FOREIGN) {
      return "a library's calls on one %s race at %s and %s, and were each run as one step; make"
              .formatted(
                  Naming.simpleName(second.at().holder.object.getClass().getName()),
                  first.site(),
                  second.site())
          + " its package your own to see how.";
    }
    boolean element = slot.name().isEmpty();
    String remedy;
    if (element) {
      remedy = "use an atomic array, or a lock";
    } else if (first.site().initializes(slot)) {
      remedy = "make it final, or publish its object safely";
    } else {
      remedy = "make it volatile or atomic, or use a lock";
    }
    return "data race on %s, %s and %s; %s."
        .formatted(
            element
                ? "an array's element"
                : Naming.simpleName(slot.declaringClass()) + "." + slot.name(),
            access(first),
            access(second),
            remedy);
  }

  private static String access(Event event) {
    return (event.writes ? "written at " : "read at ") + event.site();
  }
}
