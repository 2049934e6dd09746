package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.instrument.Slot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Says who waits for what, and who holds it. */
final class Waits {
  /**
   * A strand that could not go on when its execution ended.
   *
   * @param holder the owner of the monitor or lock that it waits for, if there is one
   */
  record Wait(
      Strand strand, @Nullable Event blocked, @Nullable Spin spin, @Nullable Identity holder) {}

  private Waits() {}

  /** To be called before the strands are unwound. */
  static List<Wait> of(Execution execution) {
    List<Wait> waits = new ArrayList<>();
    for (Strand strand : execution.strands) {
      Event event = strand.pending;
      if (strand.spin != null && !strand.spin.couldDiffer(execution)) {
        waits.add(new Wait(strand, null, strand.spin, null));
      } else if (event != null && event.isBlocked()) {
        waits.add(new Wait(strand, event, null, holder(event, execution.engine.heap)));
      }
    }
    return waits;
  }

  private static @Nullable Identity holder(Event event, Heap heap) {
    if (event.at().value() instanceof Identity owner) {
      return owner;
    }
    Object blocker =
        event.at().slot == Control.PERMIT
            ? event.strand.identity.local(heap.sandbox.slots().parkBlocker())
            : null;
    List<@Nullable Identity> owners = new ArrayList<>();
    if (blocker != null) {
      Fields.forEach(
          blocker.getClass(),
          blocker,
          (field, value) -> {
            if (field.getName().equals("exclusiveOwnerThread")) {
              owners.add(heap.shadow(value).identity);
            }
          });
    }
    return owners.isEmpty() ? null : owners.get(0);
  }

  static String describe(Wait wait, Naming naming) {
    Identity who = wait.strand.identity;
    if (wait.spin != null) {
      List<String> variables =
          wait.spin.events().stream()
              .filter(event -> event.reads && !event.at().isControl())
              .sorted(Comparator.comparing(event -> !event.at().isShared()))
              .map(event -> naming.variable(event.at()) + " = " + naming.value(event.found))
              .distinct()
              .limit(3)
              .toList();
      return who
          + " spins at "
          + wait.spin.site()
          + (variables.isEmpty() ? "" : ", seeing " + String.join(", ", variables));
    }
    Event event = requireNonNull(wait.blocked);
    Slot slot = event.at().slot;
    String place = " at " + Objects.requireNonNullElse(event.place, event.site.toString());
    String held = wait.holder == null ? "" : ", held by " + wait.holder;
    if (slot == Control.MONITOR) {
      return who
          + " waits"
          + place
          + " for the monitor of "
          + naming.value(event.at().shadow.object)
          + held;
    } else if (slot == Control.WAKE) {
      return who + " waits" + place + " for a notify on " + naming.value(who.waitingOn);
    } else if (slot == Control.STATE) {
      return who + " waits" + place + " for the end of " + naming.value(event.at().shadow.object);
    }
    return who + " is parked" + place + (wait.holder == null ? "" : " on a lock") + held;
  }
}
