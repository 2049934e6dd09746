package dev.lockfree.verify.check.stack;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Ints;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sets of stacks of one depth, as tries from the top down in which equal parts are shared. A choice
 * between two orders of pushes then adds a few nodes, where it would double a list of stacks.
 *
 * <p>Equal sets are one node, so a union stops where its two sets no longer differ.
 */
final class StackSets {
  private static final int FIRST_TABLE = 64;

  /** A set that is not empty: for each top element, in order, the set of what can be below it. */
  static final class Node {
    final int[] tops;
    final Node[] below;
    final int depth;
    private final int hash;
    private int generation;

    private Node(int[] tops, Node[] below, int hash) {
      this.tops = tops;
      this.below = below;
      this.hash = hash;
      depth = below.length == 0 ? 0 : below[0].depth + 1;
    }

    /** Returns the stacks left by popping an element, or null if it is on top of none. */
    @Nullable Node pop(int element) {
      int index = Arrays.binarySearch(tops, element);
      return index < 0 ? null : below[index];
    }
  }

  /** The set of just the empty stack. */
  static final Node BOTTOM = new Node(new int[0], new Node[0], 1);

  /** A union that waits for those of its parts. */
  private static final class Merge {
    final Node left;
    final Node right;
    final int[] tops;
    final Node[] below;
    int leftDone;
    int rightDone;
    int size;

    Merge(Node left, Node right) {
      this.left = left;
      this.right = right;
      tops = new int[left.tops.length + right.tops.length];
      below = new Node[tops.length];
    }
  }

  private final int leastToForget;
  private final Budget budget;
  private @Nullable Node[] nodes = new Node[FIRST_TABLE];
  private int[] hashes = new int[FIRST_TABLE];
  private int size;
  private int recalled;
  private int generation;

  /** Two sets and their union, side by side. A later union may take their place. */
  private @Nullable Node[] unions = new Node[3 * FIRST_TABLE / 2];

  private final Deque<Merge> merges = new ArrayDeque<>();

  StackSets(int leastToForget, Budget budget) {
    this.leastToForget = leastToForget;
    this.budget = budget;
  }

  Node push(int element, Node stacks) {
    return node(new int[] {element}, new Node[] {stacks});
  }

  private Node node(int[] tops, Node[] below) {
    long mixed = 0;
    for (int i = 0; i < tops.length; i++) {
      mixed = Ints.mix(mixed + ((long) below[i].hash << 32) + tops[i] + 1);
    }
    budget.spend(2);
    int slot = slotOf(tops, below, (int) mixed);
    Node known = nodes[slot];
    return known != null ? known : enter(new Node(tops, below, (int) mixed), slot);
  }

  private int slotOf(int[] tops, Node[] below, int hash) {
    int slot = hash & (nodes.length - 1);
    for (Node known; (known = nodes[slot]) != null; slot = (slot + 1) & (nodes.length - 1)) {
      if (hashes[slot] == hash
          && Arrays.equals(known.tops, tops)
          && Arrays.equals(known.below, below)) {
        break;
      }
    }
    return slot;
  }

  private Node enter(Node node, int slot) {
    node.generation = generation;
    nodes[slot] = node;
    hashes[slot] = node.hash;
    if (++size > nodes.length / 2) {
      @Nullable Node[] old = nodes;
      nodes = new Node[2 * old.length];
      hashes = new int[nodes.length];
      unions = new Node[3 * nodes.length / 2];
      size = 0;
      for (Node each : old) {
        if (each != null) {
          enter(each, slotOf(each.tops, each.below, each.hash));
        }
      }
    }
    return node;
  }

  /** Forgets all sets if there are many. Those still wanted must then be {@link #recall}ed. */
  void forgetIfFull() {
    if (size > Math.max(leastToForget, 4 * recalled)) {
      Arrays.fill(nodes, null);
      Arrays.fill(unions, null);
      generation++;
      size = 0;
      recalled = 0;
    }
  }

  /** Returns the one node for a set that may be from before the last forgetting. */
  Node recall(Node set) {
    if (isKnown(set)) {
      return set;
    }
    Map<Node, Node> twins = new IdentityHashMap<>();
    Deque<Node> unknown = new ArrayDeque<>(List.of(set));
    while (!unknown.isEmpty()) {
      Node node = unknown.element();
      int waiting = unknown.size();
      for (int i = 0; i < node.below.length; i++) {
        node.below[i] = twins.getOrDefault(node.below[i], node.below[i]);
        if (!isKnown(node.below[i])) {
          unknown.push(node.below[i]);
        }
      }
      if (unknown.size() == waiting) {
        unknown.pop();
        budget.spend(4);
        int slot = slotOf(node.tops, node.below, node.hash);
        Node twin = nodes[slot];
        if (twin == null) {
          enter(node, slot);
          recalled++;
        } else if (twin != node) {
          twins.put(node, twin);
        }
      }
    }
    return twins.getOrDefault(set, set);
  }

  private boolean isKnown(Node set) {
    return set.generation == generation || set == BOTTOM;
  }

  /** Returns the stacks left by popping any element but one, or null if there are none. */
  @Nullable Node popAnyBut(int element, Node stacks) {
    Node all = null;
    for (int i = 0; i < stacks.tops.length; i++) {
      if (stacks.tops[i] != element) {
        all = all == null ? stacks.below[i] : union(all, stacks.below[i]);
      }
    }
    return all;
  }

  /** Sets can differ far down, so this keeps its own stack. */
  Node union(Node left, Node right) {
    Node result = knownUnion(left, right);
    if (result != null) {
      return result;
    }
    merges.clear();
    merges.push(new Merge(left, right));
    while (true) {
      Merge merge = merges.element();
      if (!mergeTops(merge)) {
        continue;
      }
      result = node(Arrays.copyOf(merge.tops, merge.size), Arrays.copyOf(merge.below, merge.size));
      int slot = unionSlot(merge.left, merge.right);
      unions[slot] = merge.left;
      unions[slot + 1] = merge.right;
      unions[slot + 2] = result;
      merges.pop();
      if (merges.isEmpty()) {
        return result;
      }
      merges.element().below[merges.element().size - 1] = result;
    }
  }

  /** Goes on with a union, and returns false if it must first wait for another. */
  private boolean mergeTops(Merge merge) {
    budget.spend(3);
    int[] left = merge.left.tops;
    int[] right = merge.right.tops;
    while (merge.leftDone < left.length || merge.rightDone < right.length) {
      int one = merge.leftDone < left.length ? left[merge.leftDone] : Integer.MAX_VALUE;
      int other = merge.rightDone < right.length ? right[merge.rightDone] : Integer.MAX_VALUE;
      merge.tops[merge.size++] = Math.min(one, other);
      Node a =
          one <= other ? merge.left.below[merge.leftDone++] : merge.right.below[merge.rightDone];
      Node b = other <= one ? merge.right.below[merge.rightDone++] : a;
      Node both = knownUnion(a, b);
      if (both == null) {
        merges.push(new Merge(a, b));
        return false;
      }
      merge.below[merge.size - 1] = both;
    }
    return true;
  }

  private @Nullable Node knownUnion(Node left, Node right) {
    if (left == right) {
      return left;
    }
    int slot = unionSlot(left, right);
    boolean known =
        (unions[slot] == left && unions[slot + 1] == right)
            || (unions[slot] == right && unions[slot + 1] == left);
    return known ? unions[slot + 2] : null;
  }

  private int unionSlot(Node left, Node right) {
    return 3 * ((left.hash + right.hash) & (nodes.length / 2 - 1));
  }
}
