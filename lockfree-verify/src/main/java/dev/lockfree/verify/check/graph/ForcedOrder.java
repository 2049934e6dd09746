package dev.lockfree.verify.check.graph;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Precedence;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The order that reads force on every serial execution, which then prunes the search for one. */
final class ForcedOrder {
  private final Digraph graph;

  /** For each node, the transactions before it. */
  private final BitSet[] before;

  private ForcedOrder(Digraph graph) {
    this.graph = graph;
    before = new BitSet[graph.nodes()];
    Arrays.setAll(before, node -> new BitSet());
  }

  /** Saturates the graph of some calls. Returns null if that makes a cycle. */
  static @Nullable Precedence of(DependencyGraph dependencies, Call[] calls) {
    ForcedOrder order = new ForcedOrder(dependencies.graph);
    for (int edges = -1; edges < order.graph.edges(); ) {
      edges = order.graph.edges();
      if (!order.close(dependencies)) {
        return null;
      }
      dependencies.versions.infer(
          (first, second) -> order.before[second.index].get(first.index),
          (read, other) -> order.add(read.by.index, other.by.index),
          (read, other) -> order.add(other.by.index, requireNonNull(read.source).by.index));
    }
    Map<Call, Integer> index = Calls.indexes(calls);
    return (a, b) -> order.before[requireNonNull(index.get(b))].get(requireNonNull(index.get(a)));
  }

  private void add(int first, int second) {
    if (!before[second].get(first)) {
      graph.add(first, second);
      before[second].set(first);
      before[second].or(before[first]);
    }
  }

  /** Makes the order transitive, or finds that it has a cycle. */
  private boolean close(DependencyGraph dependencies) {
    TopologicalOrder order = dependencies.likelyOrder();
    for (int place = 0; place < before.length && order.afterCycle == Digraph.NONE; place++) {
      int node = order.nodeAt(place);
      for (int link = graph.first(node, false); link != Digraph.NONE; link = graph.next(link)) {
        dependencies.versions.budget.spend(1 + before.length / 2048);
        before[node].or(before[graph.far(link)]);
        before[node].set(graph.far(link), !dependencies.isJunction(graph.far(link)));
      }
    }
    return order.afterCycle == Digraph.NONE;
  }
}
