package dev.lockfree.verify.memory;

import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link Dag}, and its place in that graph's topological order.
 *
 * <p>The order is a ring whose labels grow from its first node on, so two nodes are compared at
 * once. An insertion that finds no free label spreads out the next few (Dietz and Sleator, "Two
 * Algorithms for Maintaining Order in a List", STOC 1987, section 2).
 */
final class Node {
  /** Labels count modulo this. */
  private static final long LABELS = 1L << 62;

  /** Labels are spread so much wider than they need be, so that it is seldom necessary. */
  private static final long SLACK = 1L << 16;

  /** A new label leaves most of its gap after it, since that is where the next node tends to go. */
  private static final int PARTS_OF_GAP = 8;

  /** A list of neighbours, the latest first. */
  record Edge(Node node, @Nullable Edge next) {}

  @Nullable Edge successors;
  @Nullable Edge predecessors;

  // Of the last search that came here: its number, and the edges that it has yet to follow.
  long search;
  @Nullable Edge untried;

  private long label;
  private Node previous = this;
  private Node next = this;

  /** How far on in the ring it is from another node. */
  long distanceFrom(Node first) {
    return (label - first.label) & (LABELS - 1);
  }

  void moveBefore(Node other) {
    if (other.previous != this) {
      moveAfter(other.previous);
    }
  }

  void moveAfter(Node other) {
    previous.next = next;
    next.previous = previous;
    if (other.roomUpTo(other.next) < PARTS_OF_GAP) {
      other.makeRoom();
    }
    label = other.label + other.roomUpTo(other.next) / PARTS_OF_GAP;
    previous = other;
    next = other.next;
    previous.next = this;
    next.previous = this;
  }

  private long roomUpTo(Node other) {
    return other == this ? LABELS : other.distanceFrom(this);
  }

  private void makeRoom() {
    long gaps = 1;
    Node end = next;
    for (; end != this && roomUpTo(end) / SLACK <= gaps * gaps; end = end.next) {
      gaps++;
    }
    long gap = roomUpTo(end) / gaps;
    for (Node node = next; node != end; node = node.next) {
      node.label = node.previous.label + gap;
    }
  }
}
