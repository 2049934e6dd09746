package dev.lockfree.memory;

/**
 * An index and a modification counter in one {@code long}, so that one compare-and-set checks both.
 *
 * <p>The counter has 32 bits and wraps. A compare-and-set is fooled only if its thread stalls after
 * reading a word while that word changes an exact multiple of 2<sup>32</sup> times, and then holds
 * the same index. At 100 million changes a second, that takes a stall of 43 seconds.
 */
public final class StampedIndex {
  private StampedIndex() {}

  /**
   * Packs a word.
   *
   * @param index any int, such as a node of a {@link NodePool} or {@link NodePool#NONE}
   * @param stamp the counter
   * @return the word
   */
  public static long of(int index, int stamp) {
    return (long) stamp << 32 | Integer.toUnsignedLong(index);
  }

  /** Returns the index in {@code word}. */
  public static int index(long word) {
    return (int) word;
  }

  /** Returns the counter in {@code word}. */
  public static int stamp(long word) {
    return (int) (word >>> 32);
  }

  /** Returns the word that should replace {@code word}: another index, and the counter plus one. */
  public static long next(long word, int index) {
    return of(index, stamp(word) + 1);
  }
}
