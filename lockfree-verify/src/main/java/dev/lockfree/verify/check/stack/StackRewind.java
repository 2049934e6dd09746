package dev.lockfree.verify.check.stack;

import dev.lockfree.verify.check.collection.Operations;
import dev.lockfree.verify.check.stack.StackSets.Node;
import dev.lockfree.verify.check.support.Ints;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One stack of a {@link StackSweep}'s last set, from which calls are undone to find an order. */
final class StackRewind {
  private final Operations operations;
  private final Ints elements = new Ints();
  private final Ints undone = new Ints();

  /** For each depth, a set known to have the elements up to it, so that a look can stop there. */
  private final List<@Nullable Node> holders = new ArrayList<>();

  StackRewind(Operations operations, Node last) {
    this.operations = operations;
    for (Node set = last; set.depth > 0; set = set.below[0]) {
      push(set.tops[0]);
    }
    elements.reverse();
  }

  private void push(int element) {
    elements.add(element);
    holders.add(null);
  }

  /** Undoes a call, or none if it is negative, provided that this gives a stack of a set. */
  boolean undo(int call, Node before) {
    int depth = elements.size();
    if (call >= 0 && operations.removes(call)) {
      for (int i = 0; i < before.tops.length; i++) {
        int value = operations.value[call];
        if ((value == before.tops[i] || value == Operations.UNKNOWN) && has(before.below[i])) {
          push(before.tops[i]);
          undone.add(call);
          return true;
        }
      }
      return false;
    }
    if ((call >= 0 && depth > 0 && elements.get(depth - 1) != operations.value[call])
        || !has(before)) {
      return false;
    }
    if (call >= 0) {
      undone.add(call);
    }
    elements.truncate(before.depth);
    holders.subList(before.depth, depth).clear();
    return true;
  }

  /** Whether a set has the stack of as many of the elements as it is deep. */
  private boolean has(Node set) {
    Node at = set;
    while (at != null && at.depth > 0 && holders.get(at.depth - 1) != at) {
      at = at.pop(elements.get(at.depth - 1));
    }
    for (Node each = set; at != null && each != null && each != at; ) {
      holders.set(each.depth - 1, each);
      each = each.pop(elements.get(each.depth - 1));
    }
    return at != null;
  }

  int[] order() {
    undone.reverse();
    return undone.toArray();
  }
}
