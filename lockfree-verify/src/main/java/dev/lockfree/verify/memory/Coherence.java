package dev.lockfree.verify.memory;

import org.jspecify.annotations.Nullable;

/**
 * Coherence order and from-read, as a few edges for each access. A variable's writes form one path,
 * and a read has an edge to the write after its source.
 */
final class Coherence {
  private final Acyclicity order;
  private final Dag dag;
  private final Table<Node> writes = new Table<>();

  // For each write, and each variable's initial value, what precedes a write that lands just after.
  private final Table<Node> beforeNext = new Table<>();
  private final Table<Node> beforeFirst = new Table<>();

  Coherence(Acyclicity order) {
    this.order = order;
    this.dag = order.dag;
  }

  /**
   * The floor by which each variable on its own is sequentially consistent: a thread never goes
   * back in coherence order.
   */
  static int perVariableFloor(GraphEvent access) {
    GraphEvent last = access.variable().lastBefore(access);
    return last == null ? 0 : GraphEvent.rankOf(last.seen());
  }

  /** The node of a write. Nothing precedes the initial value. */
  Node of(@Nullable GraphEvent write) {
    return write == null ? dag.empty : writes.get(write.id);
  }

  /** Makes the node of a write, which follows {@code before} too. */
  Node addWrite(GraphEvent write, Node before) {
    Node node = dag.after(before, beforeNext(write.variable(), write.source));
    writes.put(write.id, node);
    precedeLaterWrites(node, write);
    return node;
  }

  /** Orders a node before the writes that an access has missed, and those that are yet to come. */
  void precedeLaterWrites(Node node, GraphEvent access) {
    if (node == dag.empty) {
      return;
    }
    VariableEvents variable = access.variable();
    GraphEvent seen = access.seen();
    Node all = dag.join(beforeNext(variable, seen), node);
    if (seen == null) {
      beforeFirst.put(variable.id, all);
    } else {
      beforeNext.put(seen.id, all);
    }
    GraphEvent next = variable.write(GraphEvent.rankOf(seen) + 1);
    if (next != null) {
      order.link(node, of(next));
    }
  }

  /**
   * Makes the node of an access on a processor whose writes reach all other threads at once.
   * Besides co and fr it has external rf: a thread may read its own write before the others can.
   */
  Node addAccess(GraphEvent access, Node before) {
    if (access.write) {
      return addWrite(access, before);
    }
    GraphEvent source = access.source;
    boolean external = source != null && source.thread != access.thread;
    Node node = dag.after(before, external ? of(source) : dag.empty);
    precedeLaterWrites(node, access);
    return node;
  }

  /** The least rank, from {@code least} on, after which no write leads to {@code before}. */
  int floor(VariableEvents variable, int least, Node before) {
    return order.floor(variable, least, before, rank -> of(variable.write(rank + 1)));
  }

  private Node beforeNext(VariableEvents variable, @Nullable GraphEvent write) {
    Node node = write == null ? beforeFirst.find(variable.id) : beforeNext.find(write.id);
    return node == null ? dag.empty : node;
  }
}
