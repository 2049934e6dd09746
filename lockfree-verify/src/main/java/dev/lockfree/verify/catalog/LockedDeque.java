package dev.lockfree.verify.catalog;

import dev.lockfree.lock.CasMutex;
import dev.lockfree.verify.Distinct;
import dev.lockfree.verify.Operation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A sequential structure made safe by a lock: linearizable, and not lock-free. */
public final class LockedDeque {
  private final Lock lock = new CasMutex();
  private final Deque<Integer> deque = new ArrayDeque<>(4);

  @Operation
  public boolean addLast(@Distinct int element) {
    return locked(() -> deque.add(element));
  }

  @Operation
  public @Nullable Integer pollFirst() {
    return this.<@Nullable Integer>locked(deque::pollFirst);
  }

  @Operation
  public @Nullable Integer pollLast() {
    return this.<@Nullable Integer>locked(deque::pollLast);
  }

  private <T extends @Nullable Object> T locked(Supplier<T> body) {
    lock.lock();
    try {
      return body.get();
    } finally {
      lock.unlock();
    }
  }
}
