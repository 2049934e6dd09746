package dev.lockfree.deterministic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a {@link DeterministicQueue}, as a linked list. No change allocates or calls
 * anything, so no error can strike one halfway.
 */
final class Slots<E> {
  /** Tells apart two occurrences of an element, and carries one to a thread that waits. */
  static final class Slot<E> {
    @Nullable E element;

    /** Whether it has ever been in the list. */
    boolean added;

    @Nullable Slot<E> next;

    Slot(@Nullable E element) {
      this.element = element;
    }

    E get() {
      return requireNonNull(element);
    }
  }

  @Nullable Slot<E> first;
  @Nullable Slot<E> last;
  int size;

  /** Appends a slot. Returns true. */
  boolean add(Slot<E> slot) {
    if (last == null) {
      first = slot;
    } else {
      last.next = slot;
    }
    last = slot;
    slot.added = true;
    size++;
    return true;
  }

  /** Prepends a slot. Returns true. */
  boolean addFirst(Slot<E> slot) {
    if (first == null) {
      last = slot;
    }
    slot.next = first;
    first = slot;
    slot.added = true;
    size++;
    return true;
  }

  /** Returns whether the slot was there. */
  boolean remove(Slot<E> slot) {
    Slot<E> before = null;
    for (Slot<E> at = first; at != slot; at = at.next) {
      if (at == null) {
        return false;
      }
      before = at;
    }
    if (before == null) {
      first = slot.next;
    } else {
      before.next = slot.next;
    }
    if (last == slot) {
      last = before;
    }
    slot.next = null;
    size--;
    return true;
  }

  /** Removes every slot. Returns true. */
  boolean clear() {
    while (first != null) {
      Slot<E> slot = first;
      first = slot.next;
      slot.next = null;
    }
    last = null;
    size = 0;
    return true;
  }

  List<Slot<E>> toList() {
    List<Slot<E>> list = new ArrayList<>(size);
    for (Slot<E> slot = first; slot != null; slot = slot.next) {
      list.add(slot);
    }
    return list;
  }
}
