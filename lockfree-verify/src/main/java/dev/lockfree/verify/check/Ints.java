package dev.lockfree.verify.check;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** A growing list of ints. */
final class Ints {
  private int[] items = new int[8];
  private int size;

  /** Scrambles bits for a hash table. */
  static long mix(long bits) {
    long product = bits * 0x9E3779B97F4A7C15L;
    return product ^ product >>> 32;
  }

  static int[] filled(int length, int value) {
    int[] array = new int[length];
    Arrays.fill(array, value);
    return array;
  }

  static int[] upTo(int count) {
    int[] numbers = new int[count];
    for (int i = 0; i < count; i++) {
      numbers[i] = i;
    }
    return numbers;
  }

  /** Sorts items by a key, keeping the order of those that tie. */
  static int[] sortedBy(int[] items, IntUnaryOperator key) {
    long[] keyed = new long[items.length];
    for (int i = 0; i < items.length; i++) {
      keyed[i] = (long) key.applyAsInt(items[i]) << 32 | i;
    }
    Arrays.sort(keyed);
    int[] sorted = new int[items.length];
    for (int i = 0; i < items.length; i++) {
      sorted[i] = items[(int) keyed[i]];
    }
    return sorted;
  }

  /** Bisects for the first number that passes, taking {@code to} as one that does. */
  static int firstWhere(int from, int to, IntPredicate test) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  static int countBelow(int[] sorted, long bound) {
    return firstWhere(0, sorted.length, i -> sorted[i] >= bound);
  }

  void reverse() {
    for (int i = 0; i < size / 2; i++) {
      int item = items[i];
      items[i] = items[size - 1 - i];
      items[size - 1 - i] = item;
    }
  }

  void add(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, size * 2);
    }
    items[size++] = item;
  }

  int get(int index) {
    return items[index];
  }

  void set(int index, int item) {
    items[index] = item;
  }

  int last() {
    return items[size - 1];
  }

  int removeLast() {
    return items[--size];
  }

  int size() {
    return size;
  }

  boolean isEmpty() {
    return size == 0;
  }

  void truncate(int length) {
    size = length;
  }

  int[] toArray() {
    return Arrays.copyOf(items, size);
  }
}
