package dev.lockfree.verify.check.stack;

import dev.lockfree.verify.check.support.Ints;

/** Numbers with additions to a range, and search for a small one, each in logarithmic time. */
final class MinTree {
  /** Too large for any search, however much is subtracted later. */
  static final int FAR = Integer.MAX_VALUE / 2;

  private final int leaves;

  /**
   * Each node holds its subtree's least number less its parent's, so a sum along a path gives it.
   */
  private final int[] tree;

  MinTree(int[] numbers) {
    leaves = Integer.highestOneBit(numbers.length) * 2;
    tree = Ints.filled(2 * leaves, FAR);
    System.arraycopy(numbers, 0, tree, leaves, numbers.length);
    for (int node = leaves - 1; node > 0; node--) {
      tree[node] = 0;
      pull(node);
    }
  }

  private boolean pull(int node) {
    int least = Math.min(tree[2 * node], tree[2 * node + 1]);
    tree[2 * node] -= least;
    tree[2 * node + 1] -= least;
    tree[node] += least;
    return least != 0;
  }

  int get(int index) {
    int sum = 0;
    for (int node = leaves + index; node > 0; node /= 2) {
      sum += tree[node];
    }
    return sum;
  }

  void set(int index, int number) {
    tree[leaves + index] += number - get(index);
    int node = (leaves + index) / 2;
    while (node > 0 && pull(node)) {
      node /= 2;
    }
  }

  /** Adds to the numbers from {@code from}, which is at least 1, up to but not at {@code to}. */
  void add(int from, int to, int amount) {
    int left = leaves + from - 1;
    int right = leaves + to;
    for (; (left ^ right) > 1; left /= 2, right /= 2) {
      tree[left ^ 1] += left % 2 == 0 ? amount : 0;
      tree[right ^ 1] += right % 2 == 1 ? amount : 0;
      pull(left / 2);
      pull(right / 2);
    }
    int node = left / 2;
    while (node > 0 && (pull(node) || node == left / 2)) {
      node /= 2;
    }
  }

  /**
   * Returns the first index whose number is at most {@code bound}, or -1 if it is past the limit.
   */
  int firstAtMost(int limit, int bound) {
    if (tree[1] > bound) {
      return -1;
    }
    int node = 1;
    for (int sum = tree[1]; node < leaves; sum += tree[node]) {
      node = sum + tree[2 * node] <= bound ? 2 * node : 2 * node + 1;
    }
    return node - leaves <= limit ? node - leaves : -1;
  }
}
