package dev.lockfree.verify.memory.reference;

import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.Mode;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An execution as memory models see it. An atomic update is a read and then a write. Initial values
 * have no events: they come before every write. The explorer sees to atomicity, and builds no cycle
 * of program order and reads-from.
 */
final class Graph {
  /** Stands for no event, and for the location of a fence. */
  static final int NONE = -1;

  /**
   * A read, a write or a fence.
   *
   * @param rank for a write its place in its location's order, from 1; for a read that of its
   *     source
   * @param atomic whether it is half of an atomic update, or an attempt at one
   * @param address the read that gave the reference through which it is made, or {@link #NONE}
   */
  record Node(
      int thread,
      int location,
      boolean write,
      int rank,
      Mode mode,
      @Nullable Fence fence,
      boolean atomic,
      int address) {}

  private final List<Node> nodes;

  // The names are those of the literature: program order, reads-from, coherence, from-read.
  final Relation po;
  final Relation rf;
  final Relation co;
  final Relation fr;
  final Relation rmw;
  final Relation address;
  final Relation sameLocation;
  final Relation sameThread;
  final Relation reads;
  final Relation writes;

  /** Takes the events, each thread's in program order, with the halves of an update adjacent. */
  Graph(List<Node> nodes) {
    this.nodes = nodes;
    int size = nodes.size();
    po = new Relation(size);
    rf = new Relation(size);
    co = new Relation(size);
    fr = new Relation(size);
    rmw = new Relation(size);
    address = new Relation(size);
    sameLocation = new Relation(size);
    sameThread = new Relation(size);
    reads = where(node -> node.fence == null && !node.write);
    writes = where(Node::write);
    for (int i = 0; i < size; i++) {
      Node node = nodes.get(i);
      if (node.write && node.atomic) {
        rmw.add(i - 1, i);
      }
      if (node.address != NONE) {
        address.add(node.address, i);
      }
      for (int j = 0; j < size; j++) {
        relate(i, node, j, nodes.get(j));
      }
    }
  }

  private void relate(int i, Node first, int j, Node second) {
    if (first.thread == second.thread) {
      sameThread.add(i, j);
      if (i < j) {
        po.add(i, j);
      }
    }
    if (first.location == second.location && first.location != NONE) {
      sameLocation.add(i, j);
      if (second.write && first.rank < second.rank) {
        (first.write ? co : fr).add(i, j);
      } else if (first.write && !second.write && first.rank == second.rank) {
        rf.add(i, j);
      }
    }
  }

  /** A set of events, as the relation of each to itself. */
  Relation where(Predicate<Node> test) {
    Relation set = new Relation(nodes.size());
    for (int i = 0; i < nodes.size(); i++) {
      if (test.test(nodes.get(i))) {
        set.add(i, i);
      }
    }
    return set;
  }

  Relation fences(Fence... kinds) {
    List<Fence> wanted = List.of(kinds);
    return where(node -> node.fence != null && wanted.contains(node.fence));
  }

  /** What passes between threads. */
  Relation communication() {
    return rf.or(co, fr);
  }

  /** Whether each location on its own is sequentially consistent. */
  boolean isCoherent() {
    return po.and(sameLocation).or(communication()).isAcyclic();
  }
}
