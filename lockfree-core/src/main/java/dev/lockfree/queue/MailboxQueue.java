package dev.lockfree.queue;

/**
 * An unbounded lock-free queue for many producers and <em>one consumer</em> that takes 48 bytes
 * whenever it has been polled empty, and 24 more for each element. Pick it for a great many queues
 * that are mostly idle, such as actors' mailboxes; for a few busy ones {@link MpscQueue} is faster.
 * A stalled producer never holds up the consumer. {@code size} walks the list, and a {@code drain}
 * that finds elements allocates one node.
 *
 * <p>Only one thread at a time may remove elements, in any way; this is not checked. Any thread may
 * call the other methods.
 *
 * @param <E> the type of the elements
 */
public final class MailboxQueue<E> extends LinkedQueue<E> {
  /** Makes an empty queue. */
  public MailboxQueue() {}

  @Override
  boolean take(Node<E> node, E item) {
    node.item = null; // Volatile, or a peek could see it after the consumer has found no more.
    return true;
  }

  @Override
  boolean hasOneConsumer() {
    return true;
  }
}
