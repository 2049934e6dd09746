package dev.lockfree.verify.memory;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The axiom that a relation has no cycle. The relation is given as the paths of a sparse graph. */
final class Acyclicity {
  private record Link(Node from, Node to) {}

  final Dag dag = new Dag();

  /** For each variable that is not shared, the edges that there will be once it is. */
  private final Table<List<Link>> deferred = new Table<>();

  private boolean broken;

  void link(Node from, Node to) {
    broken = broken || !dag.link(from, to);
  }

  /** Adds an edge that is there only by way of an event, and so only once that matters. */
  void linkThrough(GraphEvent event, Node from, Node to) {
    if (event.matters()) {
      link(from, to);
    } else if (from != dag.empty) {
      deferred.getOrPut(event.variable().id, ArrayList::new).add(new Link(from, to));
    }
  }

  /** See {@link Axioms#share}. */
  void share(VariableEvents variable) {
    List<Link> links = deferred.find(variable.id);
    if (links != null) {
      links.forEach(edge -> link(edge.from, edge.to));
      links.clear();
    }
  }

  /**
   * The least rank at which a new access closes no cycle. All accesses to its variable matter here,
   * as they will once it is added.
   *
   * @param least a rank below which it cannot be anyway
   * @param before what precedes the access
   * @param missed for a rank, what follows the access if it misses the writes after that one
   */
  int floor(VariableEvents variable, int least, Node before, IntFunction<Node> missed) {
    if (broken || least == variable.lastRank()) {
      return variable.lastRank();
    }
    List<Link> found = deferred.find(variable.id);
    List<Link> links = found == null ? List.of() : found;
    int added = 0;
    while (added < links.size() && dag.link(links.get(added).from, links.get(added).to)) {
      added++;
    }
    int high = variable.lastRank();
    int low = added < links.size() ? high : least;
    // Mostly nothing more is forbidden, so the lowest rank is tried first.
    for (int rank = low; low < high; rank = (low + high) >>> 1) {
      if (dag.reaches(missed.apply(rank), before)) {
        low = rank + 1;
      } else {
        high = rank;
      }
    }
    while (added-- > 0) {
      dag.unlink(links.get(added).from, links.get(added).to);
    }
    return low;
  }
}
