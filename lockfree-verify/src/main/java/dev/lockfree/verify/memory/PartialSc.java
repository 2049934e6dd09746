package dev.lockfree.verify.memory;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The SC axiom of {@link Rc11}: psc has no cycle. With SC for the volatile accesses and the full
 * fences, and F for those fences:
 *
 * <pre>
 * scb = po | po-elsewhere; hb; po-elsewhere | hb-same-variable | co | fr
 * psc = ([SC] | [F]; hb); scb; ([SC] | hb; [F])  |  [F]; (hb | hb; eco; hb); [F]
 * eco = rf | co | fr | co; rf | [not plain]; fr; rf; [not plain]
 * </pre>
 *
 * <p>Po-elsewhere is program order between events that do not access the same variable. Each SC
 * event has a node. The other nodes are the midpoints of these compositions, so that a path from
 * one SC event to the next is an edge of psc. One kind of edge is left out, from a fence to a
 * volatile read by {@code hb; hb-same-variable}: whatever follows that read follows the fence
 * anyway.
 */
final class PartialSc {
  /**
   * The sets of SC events that an event hands on, as nodes.
   *
   * @param own the last of its thread, up to and including it
   * @param fences the fences that happen before it, or are it
   * @param beforeFences what precedes each fence that it happens before
   * @param released those with {@code po-elsewhere; hb} to it, of other threads
   */
  private record Sets(Node own, Node fences, Node beforeFences, Node released) {}

  /**
   * The two ends of {@code po-elsewhere; hb; po-elsewhere}, at a volatile or releasing event.
   *
   * @param leaving the SC events with po-elsewhere to it or to an earlier event
   * @param arriving the SC events with the whole path to it
   */
  private record Elsewhere(Node leaving, Node arriving) {}

  private final Rc11Order happensBefore;
  private final boolean hasFences;
  private final Acyclicity order = new Acyclicity();
  private final Dag dag = order.dag;
  private final Sets none = new Sets(dag.empty, dag.empty, dag.empty, dag.empty);
  private final Table<Sets> sets = new Table<>();
  private final Table<Elsewhere> elsewhere = new Table<>();

  /** For each access, its thread's last volatile one to the variable, up to and including it. */
  private final Table<Node> lastVolatile = new Table<>();

  /** The co and fr of scb. */
  private final Coherence scb = new Coherence(order);

  // The parts of eco that end in rf: those that start at a write, and those that start at a read.
  private final Coherence fromWrites = new Coherence(order);
  private final Coherence fromReads = new Coherence(order);

  /** If there is to be no full fence, the paths that could only lead to one are left out. */
  PartialSc(Rc11Order happensBefore, boolean hasFences) {
    this.hasFences = hasFences;
    this.happensBefore = happensBefore;
  }

  /** Takes an event, and the events of other threads that it is the first to happen after. */
  void add(GraphEvent event, List<GraphEvent> learnt) {
    Sets past = setsOf(event.previous);
    Node fences = past.fences;
    Node beforeFences = hasFences ? dag.join(past.beforeFences, past.own) : dag.empty;
    Node released = past.released;
    for (GraphEvent release : learnt) {
      fences = dag.join(fences, setsOf(release).fences);
      beforeFences = dag.join(beforeFences, setsOf(release).beforeFences);
      released = dag.join(released, elsewhere.get(release.id).leaving);
    }
    if (event.mode == Mode.VOLATILE || Rc11Order.releases(event)) {
      elsewhere.put(event.id, elsewhere(event));
    }
    Sets now = new Sets(past.own, fences, beforeFences, released);
    if (event.fence == null) {
      now = addAccess(event, now);
    } else if (event.fence == Fence.FULL) {
      Node node = dag.after(fences, beforeFences);
      now = new Sets(node, node, beforeFences, released);
    }
    sets.put(event.id, now);
  }

  private Sets addAccess(GraphEvent access, Sets now) {
    Node before = hasFences || access.mode == Mode.VOLATILE ? sameVariable(access) : dag.empty;
    if (access.write) {
      before = dag.join(before, scb.addWrite(access, dag.empty));
    }
    Node beforeFences = now.beforeFences;
    if (hasFences) {
      beforeFences = dag.join(beforeFences, dag.join(before, addToEco(access, now.fences)));
      scb.precedeLaterWrites(now.fences, access);
    }
    if (access.mode != Mode.VOLATILE) {
      GraphEvent last = access.variable().lastBefore(access);
      lastVolatile.put(access.id, last == null ? dag.empty : lastVolatile.get(last.id));
      return new Sets(now.own, now.fences, beforeFences, now.released);
    }
    Node node = dag.after(before, beforeVolatile(access, elsewhere.get(access.id)));
    lastVolatile.put(access.id, node);
    scb.precedeLaterWrites(node, access);
    return new Sets(node, now.fences, beforeFences, now.released);
  }

  /**
   * Takes the fences that happen before an access. Returns those with {@code hb; eco} to a read.
   */
  private Node addToEco(GraphEvent access, Node fences) {
    if (access.write) {
      fromWrites.addWrite(access, fences);
      fromReads.addWrite(access, dag.empty);
      return dag.empty; // Only co and fr lead to a write, and scb has those.
    } else if (access.mode == Mode.PLAIN) {
      return fromWrites.of(access.source);
    }
    fromReads.precedeLaterWrites(fences, access);
    return dag.join(fromWrites.of(access.source), fromReads.of(access.source));
  }

  /** What precedes a volatile access by a path that ends in program order. */
  private Node beforeVolatile(GraphEvent access, Elsewhere ends) {
    Sets past = setsOf(access.previous);
    return dag.join(dag.join(past.own, past.fences), ends.arriving);
  }

  /** The volatile accesses with hb-same-variable to an access. */
  private Node sameVariable(GraphEvent access) {
    Node all = dag.empty;
    for (GraphEvent earlier : happensBefore.lastAccessesBefore(access)) {
      all = dag.join(all, lastVolatile.get(earlier.id));
    }
    return all;
  }

  /** The ends are those of the last earlier event that is elsewhere and matters. */
  private Elsewhere elsewhere(GraphEvent event) {
    GraphEvent settled = event.previous;
    while (settled != null && !settles(settled, event)) {
      settled = settled.previous;
    }
    Elsewhere sure =
        settled != null && settled.sameVariable(event) ? elsewhere.get(settled.id) : at(settled);
    if (settled == event.previous || sure.equals(at(event.previous))) {
      return sure;
    }
    Elsewhere ends = new Elsewhere(dag.after(sure.leaving), dag.after(sure.arriving));
    for (GraphEvent e = event.previous; e != null && e != settled; e = e.previous) {
      if (!e.sameVariable(event)) {
        order.linkThrough(e, setsOf(e).own, ends.leaving);
        order.linkThrough(e, setsOf(e).released, ends.arriving);
      }
    }
    return ends;
  }

  /** Whether nothing before an earlier event need be looked at to find the ends of a later one. */
  private boolean settles(GraphEvent earlier, GraphEvent later) {
    return earlier.sameVariable(later)
        ? elsewhere.find(earlier.id) != null
        : later.fence != null || earlier.matters();
  }

  private Elsewhere at(@Nullable GraphEvent event) {
    return new Elsewhere(setsOf(event).own, setsOf(event).released);
  }

  private Sets setsOf(@Nullable GraphEvent event) {
    return event == null ? none : sets.get(event.id);
  }

  /** See {@link Axioms#share}. */
  void share(VariableEvents variable) {
    order.share(variable);
  }

  /** The least rank, from {@code least} on, at which an access closes no cycle. */
  int floor(GraphEvent access, int least) {
    VariableEvents variable = access.variable();
    Node fences = setsOf(access.previous).fences;
    // An access with hb-same-variable to this one precedes the missed writes already.
    Node before = access.mode == Mode.VOLATILE ? beforeVolatile(access, elsewhere(access)) : fences;
    int floor = scb.floor(variable, least, before);
    if (fences == dag.empty || (access.isRead() && access.mode == Mode.PLAIN)) {
      return floor;
    }
    return (access.write ? fromWrites : fromReads).floor(variable, floor, fences);
  }
}
