package dev.lockfree.bench.structures;

import dev.lockfree.stack.ConcurrentStack;
import java.util.Queue;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/** The two calls that every contestant has. */
interface Port {
  Object ELEMENT = new Object();

  boolean add(Object element);

  @Nullable Object remove();

  /** Adds an element, trying until that succeeds. */
  default void put() {
    while (!add(ELEMENT)) {
      Thread.onSpinWait();
    }
  }

  /** Removes an element, trying until that succeeds. */
  default Object take() {
    Object element;
    while ((element = remove()) == null) {
      Thread.onSpinWait();
    }
    return element;
  }

  static Port of(Queue<Object> queue) {
    return new Port() {
      @Override
      public boolean add(Object element) {
        return queue.offer(element);
      }

      @Override
      public @Nullable Object remove() {
        return queue.poll();
      }
    };
  }

  static Port of(ConcurrentStack<Object> stack) {
    return new Port() {
      @Override
      public boolean add(Object element) {
        return stack.push(element);
      }

      @Override
      public @Nullable Object remove() {
        return stack.pop();
      }
    };
  }

  static Port synchronizing(Port inner) {
    return new Port() {
      @Override
      public synchronized boolean add(Object element) {
        return inner.add(element);
      }

      @Override
      public synchronized @Nullable Object remove() {
        return inner.remove();
      }
    };
  }

  static Port locking(Port inner, Lock lock) {
    return new Port() {
      @Override
      public boolean add(Object element) {
        lock.lock();
        try {
          return inner.add(element);
        } finally {
          lock.unlock();
        }
      }

      @Override
      public @Nullable Object remove() {
        lock.lock();
        try {
          return inner.remove();
        } finally {
          lock.unlock();
        }
      }
    };
  }
}
