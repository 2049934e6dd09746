package dev.lockfree.verify.format;

/** Tells a key that is misspelt from one that is another word. */
final class Spelling {
  private Spelling() {}

  /** Whether {@code word} is short for {@code key}, or one slip of the hand away from it. */
  static boolean isNear(String word, String key) {
    int start = 0;
    int shorter = Math.min(word.length(), key.length());
    while (start < shorter && word.charAt(start) == key.charAt(start)) {
      start++;
    }
    int end = 0;
    while (start + end < shorter
        && word.charAt(word.length() - 1 - end) == key.charAt(key.length() - 1 - end)) {
      end++;
    }
    String typed = word.substring(start, word.length() - end);
    String meant = key.substring(start, key.length() - end);
    return (start == word.length() && start > 0)
        || (typed.length() <= 1 && meant.length() <= 1)
        || (typed.length() == 2 && new StringBuilder(typed).reverse().toString().equals(meant));
  }
}
