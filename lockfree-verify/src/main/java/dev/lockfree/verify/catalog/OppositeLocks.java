package dev.lockfree.verify.catalog;

import dev.lockfree.verify.Operation;

/** Broken: one thread takes the left lock and then the right, and another the other way round. */
public final class OppositeLocks {
  private final Object left = new Object();
  private final Object right = new Object();
  private int moved;

  @Operation
  public int moveRight() {
    return move(left, right, 1);
  }

  @Operation
  public int moveLeft() {
    return move(right, left, -1);
  }

  private int move(Object from, Object to, int amount) {
    synchronized (from) {
      synchronized (to) {
        moved += amount;
        return moved;
      }
    }
  }
}
