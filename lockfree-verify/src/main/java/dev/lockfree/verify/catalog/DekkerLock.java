package dev.lockfree.verify.catalog;

import dev.lockfree.verify.Operation;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** Broken even on x86: an acquire read may overtake the release write before it. */
public final class DekkerLock {
  private final AtomicIntegerArray wants = new AtomicIntegerArray(2);
  private final AtomicInteger turn = new AtomicInteger();
  private int count;

  @Operation(thread = "first")
  public int incrementInFirst() {
    return increment(0);
  }

  @Operation(thread = "second")
  public int incrementInSecond() {
    return increment(1);
  }

  private int increment(int self) {
    wants.setRelease(self, 1);
    while (wants.getAcquire(1 - self) == 1) {
      if (turn.getAcquire() != self) {
        wants.setRelease(self, 0);
        while (turn.getAcquire() != self) {
          Thread.onSpinWait();
        }
        wants.setRelease(self, 1);
      }
    }
    int result = ++count;
    turn.setRelease(1 - self);
    wants.setRelease(self, 0);
    return result;
  }
}
