package dev.lockfree.deterministic;

import java.util.ArrayList;
import java.util.List;

/** A reusable barrier. Its parties all leave just after the logical time of the last to arrive. */
public final class DeterministicBarrier {
  private final int parties;
  private final Obstacle others;
  private final List<Worker> arrived = new ArrayList<>(); // Guarded by the run's lock.
  private final Membership membership = new Membership(arrived::clear);

  /**
   * Makes a barrier for that many threads.
   *
   * @throws IllegalArgumentException if {@code parties} is below 1
   */
  public DeterministicBarrier(int parties) {
    if (parties < 1) {
      throw new IllegalArgumentException("parties must be at least 1, not " + parties);
    }
    this.parties = parties;
    this.others = () -> "the rest of a barrier of " + parties;
  }

  /**
   * Waits until all parties have arrived.
   *
   * @return how many were still to come when the caller arrived: 0 for the last
   */
  public int await() {
    Worker self = membership.enter("DeterministicBarrier.await");
    int[] missing = new int[1];
    self.inTurn(
        () -> {
          missing[0] = arrive(self);
          return true;
        });
    return missing[0];
  }

  private int arrive(Worker self) {
    int missing = parties - 1 - arrived.size();
    if (missing > 0) {
      arrived.add(self);
      self.scheduler.block(self, others);
    } else {
      for (Worker waiter : arrived) {
        self.scheduler.release(waiter, self.time());
      }
      arrived.clear();
    }
    return missing;
  }
}
