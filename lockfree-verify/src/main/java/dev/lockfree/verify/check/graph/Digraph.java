package dev.lockfree.verify.check.graph;

import dev.lockfree.verify.check.support.Ints;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A directed graph whose edges are numbered, and can be taken back last first. */
final class Digraph {
  static final int NONE = -1;

  /** The {@linkplain #components component} of a node that is on no cycle. */
  static final int ALONE = Integer.MAX_VALUE;

  // Edge e is in two lists: as 2e in that of its source, and as 2e + 1 in that of its target.
  private final Ints first = new Ints();
  private final Ints next = new Ints();
  private final Ints far = new Ints();

  Digraph(int nodes) {
    for (int i = 0; i < nodes; i++) {
      addNode();
    }
  }

  int nodes() {
    return first.size() / 2;
  }

  int edges() {
    return far.size() / 2;
  }

  int addNode() {
    first.add(NONE);
    first.add(NONE);
    return nodes() - 1;
  }

  void add(int from, int to) {
    link(2 * from, to);
    link(2 * to + 1, from);
  }

  private void link(int list, int neighbour) {
    next.add(first.get(list));
    first.set(list, far.size());
    far.add(neighbour);
  }

  void removeLast() {
    int from = far.removeLast();
    int to = far.removeLast();
    first.set(2 * to + 1, next.removeLast());
    first.set(2 * from, next.removeLast());
  }

  /** Returns the first link out of a node, or into it; or {@link #NONE}. */
  int first(int node, boolean out) {
    return first.get(2 * node + (out ? 0 : 1));
  }

  int next(int link) {
    return next.get(link);
  }

  /** The node that a link leads to. */
  int far(int link) {
    return far.get(link);
  }

  /** The node in whose list a link is. */
  int near(int link) {
    return far.get(link ^ 1);
  }

  static int edge(int link) {
    return link / 2;
  }

  /**
   * Numbers the strongly connected components that some links make, by Gabow's path-based search.
   *
   * @param coarser the components that more links make, or null
   */
  int[] components(IntPredicate usable, int @Nullable [] coarser) {
    // Until a node has its component, this is its height on the stack, or 0 before it is reached.
    int[] number = new int[nodes()];
    Arrays.setAll(number, node -> coarser != null && coarser[node] == ALONE ? ALONE : 0);
    Ints stack = new Ints();
    Ints bounds = new Ints();
    Ints path = new Ints(); // Each node of it, and the link to follow next.
    for (int root = 0; root < number.length; root++) {
      for (int enter = root; number[enter] == 0 || !path.isEmpty(); ) {
        if (number[enter] == 0) {
          stack.add(enter);
          number[enter] = stack.size();
          bounds.add(stack.size());
          path.add(enter);
          path.add(first(enter, true));
        }
        int link = path.removeLast();
        if (link != NONE) {
          path.add(next(link));
          if (usable.test(link)) {
            enter = far(link);
            while (number[enter] > 0 && number[enter] < bounds.last()) {
              bounds.removeLast();
            }
          }
        } else if (number[path.removeLast()] == bounds.last()) {
          int height = bounds.removeLast();
          int component = height == stack.size() ? ALONE : number.length + 1 + stack.last();
          while (stack.size() >= height) {
            number[stack.removeLast()] = component;
          }
        }
      }
    }
    return number;
  }
}
