package dev.lockfree.queue;

import static dev.lockfree.internal.Cell.NUMBER;
import static dev.lockfree.internal.Cell.REFERENCE;

import dev.lockfree.internal.Cell;
import dev.lockfree.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The elements that drains have removed but could not deliver. They come before those of the queue,
 * in the order that they had there. Every method is lock-free.
 *
 * @param <E> the type of the elements
 */
final class Kept<E> {
  // The consumer may have thrown because the heap or the stack is exhausted, so keeping an element
  // takes neither an allocation nor a call. A drain claims a cell before it removes anything, and
  // each poll leaves the element's rank there as the cell's local value. If the consumer throws,
  // the drain writes the element to the cell's reference. The cell's number is its state.
  //
  // A cell that has held an element is never used again, which rules out ABA.

  private static final long FREE = 0;
  private static final long CLAIMED = 1;
  private static final long SPENT = 2;
  private static final VarHandle CELLS =
      Handles.field(MethodHandles.lookup(), Kept.class, "cells", Cell[].class);
  private static final VarHandle LATEST =
      Handles.field(MethodHandles.lookup(), Kept.class, "latest", Cell.class);

  static {
    Handles.initialize(Kept.Walk.class, Cell.class, ArrayList.class, Arrays.class);
  }

  /** Copied on write. There is one for each drain in flight, and for each element. */
  @SuppressWarnings({"unchecked", "rawtypes"})
  private volatile Cell<@Nullable E>[] cells = new Cell[] {Cell.of(FREE)};

  /** The cell that was filled last, or null if there is known to be no element. */
  private volatile @Nullable Cell<?> latest;

  /** A lone consumer needs no ranks from its queue: what it keeps always goes in front. */
  private int lowestRank;

  /** Drains a queue whose {@code poll} looks here first. */
  int drain(ConcurrentQueue<E> queue, Consumer<? super E> consumer, int limit) {
    boolean alone = queue.hasOneConsumer();
    Cell<@Nullable E> cell = claim(alone);
    int count = 0;
    E element = null;
    try {
      while (count < limit && (element = alone ? queue.poll() : queue.poll(cell)) != null) {
        consumer.accept(element);
        element = null;
        count++;
      }
    } catch (Throwable thrown) {
      if (element == null) {
        cell.number = FREE;
      } else {
        cell.local = alone ? --lowestRank : cell.local;
        cell.reference = element;
        latest = cell;
      }
      throw thrown;
    }
    try {
      NUMBER.setRelease(cell, FREE); // Pairs with claim, whose caller writes the rank next.
    } catch (VirtualMachineError e) {
      cell.number = FREE;
    }
    return count;
  }

  private Cell<@Nullable E> claim(boolean alone) {
    while (true) {
      Cell<@Nullable E>[] known = cells;
      for (Cell<@Nullable E> cell : known) {
        if (cell.number != FREE) {
          continue;
        }
        if (alone) {
          NUMBER.setOpaque(cell, CLAIMED); // Against a drain from within this one.
          return cell;
        }
        if (NUMBER.compareAndSet(cell, FREE, CLAIMED)) {
          return cell;
        }
      }
      Cell<@Nullable E>[] next = Arrays.copyOf(known, known.length + 1);
      int length = 0;
      for (Cell<@Nullable E> cell : known) {
        if (cell.number != SPENT) {
          next[length++] = cell;
        }
      }
      next[length++] = Cell.of(FREE);
      CELLS.compareAndSet(this, known, Arrays.copyOf(next, length));
    }
  }

  /** Returns false only if there is no element. */
  boolean mayHaveAny() {
    return latest != null;
  }

  private static boolean isBefore(Cell<?> cell, Cell<?> other) {
    return (int) (cell.local - other.local) < 0;
  }

  /** Returns the cell of the first element that equals {@code wanted}, or without it of any. */
  private @Nullable Cell<@Nullable E> first(@Nullable Object wanted) {
    Cell<?> seen = latest;
    if (seen == null) {
      return null;
    }
    Cell<@Nullable E> first = null;
    for (Cell<@Nullable E> cell : cells) {
      E element = cell.reference;
      if (element != null
          && (first == null || isBefore(cell, first))
          && (wanted == null || wanted.equals(element))) {
        first = cell;
      }
    }
    if (first == null && wanted == null) {
      LATEST.compareAndSet(this, seen, (Cell<?>) null);
    }
    return first;
  }

  private @Nullable E take(Cell<@Nullable E> cell) {
    E element = cell.reference;
    if (element == null || !REFERENCE.compareAndSet(cell, element, (Object) null)) {
      return null;
    }
    cell.number = SPENT;
    return element;
  }

  /** Like {@link ConcurrentQueue#poll(Cell)}. */
  @Nullable E poll(@Nullable Cell<?> receipt) {
    for (Cell<@Nullable E> cell; (cell = first(null)) != null; ) {
      if (receipt != null) {
        receipt.local = cell.local;
      }
      E element = take(cell);
      if (element != null) {
        return element;
      }
    }
    return null;
  }

  @Nullable E peek() {
    for (Cell<@Nullable E> cell; (cell = first(null)) != null; ) {
      E element = cell.reference;
      if (element != null) {
        return element;
      }
    }
    return null;
  }

  /** Returns the first element, or else what a peek of the rest has just found. */
  @Nullable E peekOr(@Nullable E firstOfRest) {
    E element = peek();
    return element != null ? element : firstOfRest;
  }

  boolean remove(@Nullable Object element) {
    for (Cell<@Nullable E> cell; element != null && (cell = first(element)) != null; ) {
      if (take(cell) != null) {
        return true;
      }
    }
    return false;
  }

  int size() {
    int size = 0;
    if (mayHaveAny()) {
      for (Cell<@Nullable E> cell : cells) {
        size += cell.reference == null ? 0 : 1;
      }
    }
    return size;
  }

  /** Returns an iterator of these elements, and then of the rest. */
  Iterator<E> followedBy(Iterator<E> rest) {
    return mayHaveAny() ? new Walk(rest) : rest;
  }

  private final class Walk implements Iterator<E> {
    private final List<Cell<@Nullable E>> places = new ArrayList<>();
    private final List<E> elements = new ArrayList<>();
    private final Iterator<E> rest;
    private int index;

    /** The cell of the element that was returned last, unless it was removed or of the rest. */
    private @Nullable Cell<@Nullable E> returned;

    Walk(Iterator<E> rest) {
      this.rest = rest;
      for (Cell<@Nullable E> cell : cells) {
        E element = cell.reference;
        if (element != null) {
          int place = 0;
          while (place < places.size() && isBefore(places.get(place), cell)) {
            place++;
          }
          places.add(place, cell);
          elements.add(place, element);
        }
      }
    }

    @Override
    public boolean hasNext() {
      return index < elements.size() || rest.hasNext();
    }

    @Override
    public E next() {
      boolean kept = index < elements.size();
      E element = kept ? elements.get(index) : rest.next();
      returned = kept ? places.get(index) : null;
      index += kept ? 1 : 0;
      return element;
    }

    @Override
    public void remove() {
      if (returned == null) {
        rest.remove();
      } else {
        take(returned);
        returned = null;
      }
    }
  }
}
