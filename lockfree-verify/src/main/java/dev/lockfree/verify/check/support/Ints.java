package dev.lockfree.verify.check.support;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** A growing list of ints. */
public final class Ints {
  private int[] items = new int[8];
  private int size;

  /** Scrambles bits for a hash table. */
  public static long mix(long bits) {
    long product = bits * 0x9E3779B97F4A7C15L;
    return product ^ product >>> 32;
  }

  public static int[] filled(int length, int value) {
    int[] array = new int[length];
    Arrays.fill(array, value);
    return array;
  }

  public static int[] upTo(int count) {
    int[] numbers = new int[count];
    for (int i = 0; i < count; i++) {
      numbers[i] = i;
    }
    return numbers;
  }

  /** Sorts items by a key, keeping the order of those that tie. */
  public static int[] sortedBy(int[] items, IntUnaryOperator key) {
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
  public static int firstWhere(int from, int to, IntPredicate test) {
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

  public static int countBelow(int[] sorted, long bound) {
    return firstWhere(0, sorted.length, i -> sorted[i] >= bound);
  }

  public void reverse() {
    for (int i = 0; i < size / 2; i++) {
      int item = items[i];
      items[i] = items[size - 1 - i];
      items[size - 1 - i] = item;
    }
  }

  public void add(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, size * 2);
    }
    items[size++] = item;
  }

  public int get(int index) {
    return items[index];
  }

  public void set(int index, int item) {
    items[index] = item;
  }

  public int last() {
    return items[size - 1];
  }

  public int removeLast() {
    return items[--size];
  }

  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public void truncate(int length) {
    size = length;
  }

  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }
}
