package dev.lockfree.verify.check.graph;

import dev.lockfree.verify.check.graph.DependencyGraph.Label;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Anomaly.Cycle;
import dev.lockfree.verify.history.Dependency;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a cycle of one shape in a {@link SerializationGraph}.
 *
 * <p>The search is breadth first through pairs of a node and a state, which sums up the edges so
 * far. The walk that it finds may pass a transaction twice, in two states, though only if there is
 * a graver cycle. A cycle avoids one of the two pairs, so each is then barred in turn.
 */
final class CycleSearch {
  /** How the edges with one label must lie in the cycle. */
  enum Shape {
    SOME,
    ONE,
    SEVERAL_APART,
    TWO_ADJACENT
  }

  /** A cycle of some edges, and perhaps of time. Those with the last label have the shape. */
  record Pattern(String name, Shape shape, List<Label> labels, boolean timed) {
    Set<Label> usable() {
      Set<Label> usable = EnumSet.copyOf(labels);
      usable.addAll(timed ? Set.of(Label.TIME) : Set.of());
      return usable;
    }
  }

  // A state holds how far the shape is met, and whether the first and the last edge have the label.
  private static final int COUNT = 3;
  private static final int FIRST = 4;
  private static final int LAST = 8;
  private static final int DEAD = -1;

  /** A node in a state, with the link out of the transaction before it, and the edges so far. */
  private record Visit(int node, int state, int link, @Nullable Visit from, int length) {}

  private final SerializationGraph edges;
  private final Set<Label> usable;
  private final Label counted;
  private final Shape shape;
  private final int[] component;

  /** For each node, a bit for each state in which it is visited or barred. */
  private final char[] closed;

  /** Whether a walk was given up that more barring might have made a cycle. */
  private boolean unsure;

  /** The shortest cycle so far. */
  @Nullable Cycle found;

  /** Takes the components that the usable edges make. */
  CycleSearch(SerializationGraph edges, Pattern pattern, int[] component) {
    this.edges = edges;
    usable = pattern.usable();
    counted = pattern.labels.get(pattern.labels.size() - 1);
    shape = pattern.shape;
    this.component = component;
    closed = new char[component.length];
  }

  /** Returns whether there is a cycle. It finds the earliest, or the earliest of the shortest. */
  boolean run(boolean shortest) {
    int[] starts =
        IntStream.range(0, edges.versions.transactions.length)
            .filter(node -> component[node] != Digraph.ALONE)
            .toArray();
    for (int bars = 0; found == null && starts.length > 0; bars = 2 * bars + 1) {
      Ints again = new Ints();
      for (int last : starts) {
        int longest = found == null ? component.length : shortest ? found.edges().size() - 1 : 0;
        unsure = false;
        Visit end = longest < 2 ? null : cycle(last, longest, bars);
        if (end != null) {
          found = explain(end);
        } else if (unsure) {
          again.add(last);
        }
      }
      starts = again.toArray();
    }
    return found != null;
  }

  private @Nullable Visit cycle(int last, int longest, int bars) {
    Visit end = walk(last, longest);
    Map<Integer, Visit> passed = new HashMap<>();
    for (Visit at = end; at != null && at.from != null; at = at.from) {
      Visit twin = passed.put(at.node, at);
      if (twin != null) {
        unsure |= bars == 0;
        Visit other = null;
        for (Visit barred : bars == 0 ? List.<Visit>of() : List.of(at, twin)) {
          flip(barred);
          other = other == null ? cycle(last, longest, bars - 1) : other;
          flip(barred);
        }
        return other;
      }
    }
    return end;
  }

  private void flip(Visit visit) {
    closed[visit.node] ^= (char) (1 << visit.state);
  }

  /**
   * Returns the end of the shortest closed walk whose last invocation is that of {@code last}. Most
   * edges go forward in time, so leaving out the later transactions keeps the search small.
   */
  private @Nullable Visit walk(int last, int longest) {
    Digraph graph = edges.graph;
    List<Visit> visits = new ArrayList<>();
    Deque<Visit> open = new ArrayDeque<>(List.of(new Visit(last, 0, Digraph.NONE, null, 0)));
    try {
      while (!open.isEmpty()) {
        Visit at = open.remove();
        boolean passing = edges.isJunction(at.node);
        for (int link = graph.first(at.node, true); link != Digraph.NONE; link = graph.next(link)) {
          edges.versions.budget.step();
          int node = graph.far(link);
          Label label = edges.label(link);
          int state = passing ? at.state : usable.contains(label) ? after(at, label) : DEAD;
          if (state == DEAD
              || component[node] != component[last]
              || edges.lowest(node) > last
              || (closed[node] & 1 << state) != 0) {
            continue;
          }
          Visit next =
              passing
                  ? new Visit(node, state, at.link, at.from, at.length)
                  : new Visit(node, state, link, at, at.length + 1);
          if (node == last && isMet(state)) {
            return next;
          } else if (edges.isJunction(node)) {
            open.addFirst(next);
          } else if (node != last && next.length < longest) {
            open.addLast(next);
          }
          if (node != last) {
            flip(next);
            visits.add(next);
          }
        }
      }
      return null;
    } finally {
      visits.forEach(this::flip);
    }
  }

  private int after(Visit at, Label label) {
    int count = at.state & COUNT;
    if (label != counted) {
      return at.state & ~LAST;
    }
    boolean adjacent = (at.state & LAST) != 0;
    int ends = LAST | (at.length == 0 ? FIRST : at.state & FIRST);
    return switch (shape) {
      case SOME -> 1;
      case ONE -> count == 0 ? 1 : DEAD;
      case SEVERAL_APART -> adjacent ? DEAD : ends | Math.min(count + 1, 2);
      case TWO_ADJACENT -> adjacent || count == 1 ? 1 : ends;
    };
  }

  private boolean isMet(int state) {
    boolean wraps = (state & FIRST) != 0 && (state & LAST) != 0;
    return shape == Shape.SEVERAL_APART ? (state & COUNT) == 2 && !wraps : state == 1 || wraps;
  }

  private Cycle explain(Visit end) {
    List<Dependency> reasons = new ArrayList<>();
    for (Visit at = end; at.from != null; at = at.from) {
      reasons.add(edges.reason(at.link, at.node));
    }
    Collections.reverse(reasons);
    return SerializationGraph.cycle(reasons);
  }
}
