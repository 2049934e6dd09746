package dev.lockfree.verify.catalog;

import dev.lockfree.lock.CasMutex;
import dev.lockfree.memory.LlScCell;
import dev.lockfree.memory.NodePool;
import dev.lockfree.verify.AtRest;
import dev.lockfree.verify.Operation;
import java.util.ArrayDeque;
import java.util.Deque;

/** The subjects of the mutex and the building blocks. */
final class Parts {
  private Parts() {}

  /** A plain counter, which only the lock protects, and a condition on it. */
  static final class Mutex {
    private final CasMutex lock = new CasMutex();
    private int count;

    @Operation
    int increment() {
      lock.lock();
      return incrementAndUnlock();
    }

    @Operation
    int incrementAfterTrying() {
      return lock.tryLock() ? incrementAndUnlock() : increment();
    }

    private int incrementAndUnlock() {
      try {
        return ++count;
      } finally {
        lock.unlock();
      }
    }

    @AtRest
    boolean isFree() {
      return !lock.isLocked();
    }
  }

  /** Each thread keeps the nodes that it takes, and gives back the latest. */
  static final class Pool {
    private final NodePool pool = new NodePool(3);
    private final Deque<Integer> first = new ArrayDeque<>();
    private final Deque<Integer> second = new ArrayDeque<>();

    @Operation(thread = "first")
    int acquireInFirst() {
      return acquire(first);
    }

    @Operation(thread = "first")
    void releaseInFirst() {
      release(first);
    }

    @Operation(thread = "second")
    int acquireInSecond() {
      return acquire(second);
    }

    @Operation(thread = "second")
    void releaseInSecond() {
      release(second);
    }

    private int acquire(Deque<Integer> held) {
      int node = pool.acquire();
      if (node != NodePool.NONE) {
        held.add(node);
      }
      return node;
    }

    private void release(Deque<Integer> held) {
      if (!held.isEmpty()) {
        pool.release(held.remove());
      }
    }
  }

  /** One thread links and stores. The others may put the same value back in between. */
  static final class Linked {
    private final LlScCell<Integer> cell = new LlScCell<>(1);
    private LlScCell.Link<Integer> link = cell.loadLinked();

    @Operation(thread = "linker")
    int loadLinked() {
      link = cell.loadLinked();
      return link.value();
    }

    @Operation(thread = "linker")
    boolean storeConditional(int value) {
      return cell.storeConditional(link, value);
    }

    @Operation
    void set(int value) {
      cell.set(value);
    }

    @Operation
    int increment() {
      while (true) {
        LlScCell.Link<Integer> own = cell.loadLinked();
        if (cell.storeConditional(own, own.value() + 1)) {
          return own.value();
        }
      }
    }
  }
}
