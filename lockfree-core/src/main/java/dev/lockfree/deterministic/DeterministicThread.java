package dev.lockfree.deterministic;

/** A thread of a deterministic run. */
public final class DeterministicThread {
  final Worker worker;

  DeterministicThread(Worker worker) {
    this.worker = worker;
  }

  /** Returns 0 for a run's first thread, and then 1, 2 and so on in logical order of spawning. */
  public int id() {
    return worker.number;
  }

  /**
   * Waits for this thread to end, without holding anybody up. The caller's clock then jumps past
   * this thread's.
   *
   * @throws IllegalStateException if the caller is not a thread of the same run
   */
  public void join() {
    Worker self = Worker.current("DeterministicThread.join");
    if (self.run != worker.run) {
      throw new IllegalStateException(this + " belongs to another run");
    }
    self.run.join(self, worker);
  }

  @Override
  public String toString() {
    return "thread " + id();
  }
}
