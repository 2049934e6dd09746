package dev.lockfree.verify.check.support;

/** Numbered strings in a trie, which finds those that a longer text has at some offset. */
public final class Pieces {
  public static final int NONE = -1;

  // For each node. The root is node 0.
  private final Ints letter = new Ints();
  private final Ints firstChild = new Ints();
  private final Ints nextSibling = new Ints();
  private final Ints piece = new Ints();

  private final Ints lengths = new Ints();

  public Pieces() {
    newNode(0, NONE);
  }

  private int newNode(int character, int sibling) {
    letter.add(character);
    firstChild.add(NONE);
    nextSibling.add(sibling);
    piece.add(NONE);
    return letter.size() - 1;
  }

  private int child(int node, char character) {
    int child = firstChild.get(node);
    while (child != NONE && letter.get(child) != character) {
      child = nextSibling.get(child);
    }
    return child;
  }

  /** Returns the string's number, which is the next one if it is new. */
  public int add(String text) {
    int node = 0;
    for (int i = 0; i < text.length(); i++) {
      int child = child(node, text.charAt(i));
      if (child == NONE) {
        child = newNode(text.charAt(i), firstChild.get(node));
        firstChild.set(node, child);
      }
      node = child;
    }
    if (piece.get(node) == NONE) {
      piece.set(node, lengths.size());
      lengths.add(text.length());
    }
    return piece.get(node);
  }

  public int size() {
    return lengths.size();
  }

  public int length(int number) {
    return lengths.get(number);
  }

  /** Puts the numbers of the strings that start at an offset of {@code text} in {@code found}. */
  public void findAt(String text, int offset, Ints found) {
    found.truncate(0);
    for (int node = 0, i = offset; node != NONE; i++) {
      if (piece.get(node) != NONE) {
        found.add(piece.get(node));
      }
      node = i < text.length() ? child(node, text.charAt(i)) : NONE;
    }
  }
}
