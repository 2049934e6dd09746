package dev.lockfree.verify.catalog;

import dev.lockfree.verify.Operation;

/** Broken: a gate can open between a thread's look at it and that thread's wait. */
public final class LostWakeUp {
  private volatile boolean open;

  @Operation
  public synchronized void open() {
    open = true;
    notifyAll();
  }

  @Operation
  public void pass() throws InterruptedException {
    while (!open) {
      synchronized (this) {
        wait();
      }
    }
  }
}
