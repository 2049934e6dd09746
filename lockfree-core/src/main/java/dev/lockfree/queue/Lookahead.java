package dev.lockfree.queue;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** An iterator that holds the next element, so that {@code hasNext} stays true once it is. */
abstract class Lookahead<E> implements Iterator<E> {
  private @Nullable E upcoming;
  private boolean looked;

  /** Moves to the next element and returns it, or returns null at the end. */
  abstract @Nullable E advance();

  /** Notes that the element that {@link #advance} found last is being handed out. */
  void handOut(E element) {}

  @Override
  public final boolean hasNext() {
    if (!looked) {
      upcoming = advance();
      looked = true;
    }
    return upcoming != null;
  }

  @Override
  public final E next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    E element = requireNonNull(upcoming);
    handOut(element);
    upcoming = null;
    looked = false;
    return element;
  }
}
