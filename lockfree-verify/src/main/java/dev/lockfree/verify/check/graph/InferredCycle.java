package dev.lockfree.verify.check.graph;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.graph.DependencyGraph.Label;
import dev.lockfree.verify.check.graph.Versions.Transaction;
import dev.lockfree.verify.history.Anomaly.Cycle;
import dev.lockfree.verify.history.Dependency;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a cycle among a few transactions where the order of two writes must first be inferred.
 *
 * <p>Each edge that {@linkplain Versions#infer saturation} adds keeps its path as its reason, and
 * the cycle with the fewest edges in all is the one found.
 */
final class InferredCycle {
  static final int MAX_CALLS = 150;

  /** Reasons can nest, and double at each level. Nobody would read more than this many. */
  private static final int MAX_EDGES = 200;

  private record Path(List<Dependency> edges, int cost) {}

  private final Versions versions;
  private final Transaction[] all;
  private final @Nullable Path[][] paths;
  private int offers; // Those that were taken.

  private InferredCycle(Versions versions) {
    this.versions = versions;
    this.all = versions.transactions;
    this.paths = new Path[all.length][all.length];
  }

  /** Returns null if no cycle follows without trying each order of some writes in turn. */
  static @Nullable Cycle of(SerializationGraph edges) {
    InferredCycle search = new InferredCycle(edges.versions);
    Digraph graph = edges.graph;
    for (Label label : List.of(Label.WW, Label.WR, Label.RW, Label.TIME)) {
      for (int link = 0; link < 2 * graph.edges(); link += 2) {
        if (edges.label(link) == label && !edges.isJunction(graph.near(link))) {
          search.offer(edges, link, graph.far(link));
        }
      }
    }
    return search.find();
  }

  /** Offers the edge to a transaction, or those to all that a junction leads to. */
  private void offer(SerializationGraph edges, int link, int node) {
    Digraph graph = edges.graph;
    if (!edges.isJunction(node)) {
      offer(all[graph.near(link)], all[node], edges.reason(link, node), 1);
      return;
    }
    for (int out = graph.first(node, true); out != Digraph.NONE; out = graph.next(out)) {
      offer(edges, link, graph.far(out));
    }
  }

  private @Nullable Cycle find() {
    do {
      close();
      Path best = null;
      for (int i = 0; i < all.length; i++) {
        Path cycle = paths[i][i];
        best = cycle != null && (best == null || cycle.cost < best.cost) ? cycle : best;
      }
      if (best != null) {
        return SerializationGraph.cycle(best.edges);
      }
    } while (infer(true) || infer(false));
    return null;
  }

  private void offer(Transaction from, Transaction to, Dependency edge, int cost) {
    Path known = paths[from.index][to.index];
    if (cost <= MAX_EDGES && (known == null || cost < known.cost)) {
      paths[from.index][to.index] = new Path(List.of(edge), cost);
      offers++;
    }
  }

  /** Floyd and Warshall's algorithm. */
  private void close() {
    for (int via = 0; via < all.length; via++) {
      versions.budget.spend((long) all.length * all.length / 16);
      for (@Nullable Path[] from : paths) {
        Path first = from[via];
        for (int to = 0; first != null && to < all.length; to++) {
          Path second = paths[via][to];
          Path known = from[to];
          if (second != null && (known == null || first.cost + second.cost < known.cost)) {
            List<Dependency> edges = new ArrayList<>(first.edges);
            edges.addAll(second.edges);
            from[to] = new Path(List.copyOf(edges), first.cost + second.cost);
          }
        }
      }
    }
  }

  /** Adds anti-dependencies, which read more easily, or else edges between writes. */
  private boolean infer(boolean antiDependencies) {
    int before = offers;
    versions.infer(
        (first, second) -> paths[first.index][second.index] != null,
        (read, other) -> {
          if (antiDependencies && read.source != null) {
            Path path = requireNonNull(paths[read.source.by.index][other.by.index]);
            offer(
                read.by,
                other.by,
                SerializationGraph.readWrite(read, other, path.edges),
                path.cost + 1);
          }
        },
        (read, other) -> {
          if (!antiDependencies && read.source != null) {
            Path path = requireNonNull(paths[other.by.index][read.by.index]);
            Dependency edge =
                SerializationGraph.writeWrite(other, read.source, read.by, path.edges);
            offer(other.by, read.source.by, edge, path.cost + 1);
          }
        });
    return offers > before;
  }
}
