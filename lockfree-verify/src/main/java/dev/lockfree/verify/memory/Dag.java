package dev.lockfree.verify.memory;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.memory.Node.Edge;
import java.util.ArrayList;
import java.util.List;

/**
 * A graph that grows and stays acyclic, with its nodes kept in a topological order.
 *
 * <p>A path can only lead forward in that order, so a search is confined to the nodes between its
 * ends. One that finds no path moves what it visited past the other end, and need not be repeated
 * (Marchetti-Spaccamela, Nanni and Rohnert, "Maintaining a Topological Order under Edge
 * Insertions", 1996). It goes from both ends, and so costs as much as the cheaper of the two
 * (Haeupler, Kavitha, Mathew, Sen and Tarjan, "Incremental Cycle Detection, Topological Ordering,
 * and Strong Component Maintenance", 2012).
 *
 * <p>A node also stands for the set of those that reach it. So {@link #join} is a union, and one
 * edge orders a whole set before an event.
 */
final class Dag {
  private static final int FIRST_BUDGET = 8;

  private enum Outcome {
    PATH,
    NO_PATH,
    OVER_BUDGET
  }

  /** The empty set. It is first in the order, and has no edges. */
  final Node empty = new Node();

  private final List<Node> stack = new ArrayList<>();
  private final List<Node> finished = new ArrayList<>();
  private long searches;

  /** Makes a node that follows two others, as early in the order as it can be. */
  Node after(Node a, Node b) {
    Node node = new Node();
    node.moveAfter(isBefore(a, b) ? b : a);
    connect(a, node);
    if (b != a) {
      connect(b, node);
    }
    return node;
  }

  Node after(Node a) {
    return after(a, a);
  }

  /** The union of two sets. It may be one of them, so it is no node to add an edge to. */
  Node join(Node a, Node b) {
    return plainlyReaches(a, b) ? b : plainlyReaches(b, a) ? a : after(a, b);
  }

  /** Looks only at the two latest edges, which saves most nodes that a join would make. */
  private boolean plainlyReaches(Node from, Node to) {
    Edge edge = to.predecessors;
    return from == empty
        || from == to
        || (edge != null
            && (edge.node() == from || (edge.next() != null && edge.next().node() == from)));
  }

  /** Adds an edge unless it would close a cycle, and returns whether it did. */
  boolean link(Node from, Node to) {
    if (reaches(to, from)) {
      return false;
    }
    connect(from, to);
    return true;
  }

  /** Removes an edge, which is the latest at both of its ends. */
  void unlink(Node from, Node to) {
    from.successors = requireNonNull(from.successors).next();
    to.predecessors = requireNonNull(to.predecessors).next();
  }

  /** Whether there is a path, perhaps of no edges. If not, its start is now later than its end. */
  boolean reaches(Node from, Node to) {
    if (from == to || isBefore(to, from)) {
      return from == to;
    }
    Outcome outcome = Outcome.OVER_BUDGET;
    for (long budget = FIRST_BUDGET; outcome == Outcome.OVER_BUDGET; budget *= 2) {
      outcome = search(from, to, true, budget);
      if (outcome == Outcome.OVER_BUDGET) {
        outcome = search(to, from, false, budget);
      }
    }
    return outcome == Outcome.PATH;
  }

  private boolean isBefore(Node a, Node b) {
    return a.distanceFrom(empty) < b.distanceFrom(empty);
  }

  private void connect(Node from, Node to) {
    if (from != empty) {
      from.successors = new Edge(to, from.successors);
      to.predecessors = new Edge(from, to.predecessors);
    }
  }

  /** Searches depth first along at most so many edges, or against them. */
  private Outcome search(Node start, Node goal, boolean forward, long budget) {
    searches++;
    stack.clear();
    finished.clear();
    visit(start, forward);
    for (long left = budget; !stack.isEmpty(); ) {
      Node top = stack.get(stack.size() - 1);
      Edge edge = top.untried;
      if (edge == null) {
        finished.add(stack.remove(stack.size() - 1));
      } else if (edge.node() == goal) {
        return Outcome.PATH;
      } else if (left-- == 0) {
        return Outcome.OVER_BUDGET;
      } else {
        top.untried = edge.next();
        if (edge.node().search != searches && isBefore(edge.node(), goal) == forward) {
          visit(edge.node(), forward);
        }
      }
    }
    // A node finishes after all that it leads to, so this keeps them in a topological order.
    for (Node node : finished) {
      if (forward) {
        node.moveAfter(goal);
      } else {
        node.moveBefore(goal);
      }
    }
    return Outcome.NO_PATH;
  }

  private void visit(Node node, boolean forward) {
    node.search = searches;
    node.untried = forward ? node.successors : node.predecessors;
    stack.add(node);
  }
}
