package dev.lockfree.verify.check.stack;

import dev.lockfree.verify.check.support.Ints;
import java.util.ArrayList;
import java.util.List;

/**
 * The pushes that have returned and are not popped, latest first. A graph-structured stack, as in
 * Tomita's parser: where two matchings differ only further down, a fork keeps both.
 */
sealed class Pile {
  static final Pile EMPTY = new Pile(1);

  /** Piles with equal hashes count as equal, which at worst loses a matching. */
  final long hash;

  private Pile(long hash) {
    this.hash = Ints.mix(hash);
  }

  /** A push, and the latest position at which it can have taken effect. */
  static final class Cell extends Pile {
    final int push;
    final int latest;
    final Pile below;

    Cell(int push, int latest, Pile below) {
      super(below.hash + ((long) push << 32) + latest);
      this.push = push;
      this.latest = latest;
      this.below = below;
    }
  }

  /** Either of two piles. */
  static final class Fork extends Pile {
    final Pile first;
    final Pile second;

    Fork(Pile first, Pile second) {
      super(31 * first.hash + second.hash);
      this.first = first;
      this.second = second;
    }
  }

  /** Returns the push on top, or -1 if there is none or a choice. */
  int topPush() {
    return this instanceof Cell cell ? cell.push : -1;
  }

  /** Returns the cells on top that are the same in another pile. */
  List<Cell> sharedWith(Pile other) {
    List<Cell> shared = new ArrayList<>();
    Pile mine = this;
    Pile theirs = other;
    while (mine instanceof Cell one
        && theirs instanceof Cell two
        && one.push == two.push
        && one.latest == two.latest) {
      shared.add(one);
      mine = one.below;
      theirs = two.below;
    }
    return shared;
  }

  Pile without(int cells) {
    Pile at = this;
    for (int i = 0; i < cells; i++) {
      at = ((Cell) at).below;
    }
    return at;
  }

  /** Whether this is another pile, or a fork that has it as a side. */
  boolean offers(Pile other) {
    Pile at = this;
    while (at.hash != other.hash && at instanceof Fork fork) {
      at = fork.second.hash == other.hash ? fork.second : fork.first;
    }
    return at.hash == other.hash;
  }
}
