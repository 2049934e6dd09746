package dev.lockfree.verify.check.stack;

/** Prefix sums under change (a Fenwick tree). Sums may wrap, which cancels out. */
final class SumTree {
  private final int[] tree;

  SumTree(int[] numbers) {
    tree = new int[numbers.length + 1];
    for (int i = 0; i < numbers.length; i++) {
      add(i, numbers[i]);
    }
  }

  void add(int index, int amount) {
    for (int i = index + 1; i < tree.length && amount != 0; i += i & -i) {
      tree[i] += amount;
    }
  }

  int sumTo(int index) {
    int sum = 0;
    for (int i = index + 1; i > 0; i -= i & -i) {
      sum += tree[i];
    }
    return sum;
  }
}
