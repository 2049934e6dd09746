package dev.lockfree.verify.memory.reference;

/** A binary relation on the events of a graph, as a matrix of bits. It never changes once built. */
final class Relation {
  private final int size;
  private final int words;
  private final long[] bits;

  Relation(int size) {
    this.size = size;
    this.words = (size + 63) >> 6;
    this.bits = new long[size * words];
  }

  /** For building. */
  void add(int from, int to) {
    bits[from * words + (to >> 6)] |= 1L << to;
  }

  boolean has(int from, int to) {
    return (bits[from * words + (to >> 6)] & 1L << to) != 0;
  }

  Relation or(Relation... others) {
    Relation union = copy();
    for (Relation other : others) {
      for (int i = 0; i < bits.length; i++) {
        union.bits[i] |= other.bits[i];
      }
    }
    return union;
  }

  Relation and(Relation other) {
    Relation common = copy();
    for (int i = 0; i < bits.length; i++) {
      common.bits[i] &= other.bits[i];
    }
    return common;
  }

  Relation minus(Relation other) {
    Relation rest = copy();
    for (int i = 0; i < bits.length; i++) {
      rest.bits[i] &= ~other.bits[i];
    }
    return rest;
  }

  /** Composition: a step of this, and then a step of each of the others. */
  Relation then(Relation... others) {
    Relation path = this;
    for (Relation other : others) {
      Relation longer = new Relation(size);
      for (int from = 0; from < size; from++) {
        for (int word = 0; word < words; word++) {
          for (long rest = path.bits[from * words + word]; rest != 0; rest &= rest - 1) {
            longer.addRow(from, other, word << 6 | Long.numberOfTrailingZeros(rest));
          }
        }
      }
      path = longer;
    }
    return path;
  }

  private void addRow(int row, Relation other, int otherRow) {
    for (int word = 0; word < words; word++) {
      bits[row * words + word] |= other.bits[otherRow * words + word];
    }
  }

  /** Zero steps or one. */
  Relation optional() {
    Relation reflexive = copy();
    for (int i = 0; i < size; i++) {
      reflexive.add(i, i);
    }
    return reflexive;
  }

  /** One step or more. */
  Relation repeated() {
    Relation closure = copy();
    for (int via = 0; via < size; via++) {
      for (int from = 0; from < size; from++) {
        if (closure.has(from, via)) {
          closure.addRow(from, closure, via);
        }
      }
    }
    return closure;
  }

  boolean isIrreflexive() {
    for (int i = 0; i < size; i++) {
      if (has(i, i)) {
        return false;
      }
    }
    return true;
  }

  boolean isAcyclic() {
    return repeated().isIrreflexive();
  }

  private Relation copy() {
    Relation copy = new Relation(size);
    System.arraycopy(bits, 0, copy.bits, 0, bits.length);
    return copy;
  }
}
