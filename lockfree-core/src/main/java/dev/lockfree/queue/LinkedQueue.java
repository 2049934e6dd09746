package dev.lockfree.queue;

import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Cell;
import dev.lockfree.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All that {@link MichaelScottQueue} and {@link MailboxQueue} share, which is nearly all. */
abstract class LinkedQueue<E> extends AdaptiveQueue<E> {
  // The elements are the items that are not null in the list after head. An element leaves when its
  // item becomes null, so that poll and remove agree on who got it. Empty nodes are then dropped:
  // by moving head, or by linking around them. The last node always stays.
  //
  // Head and tail share a cache line, which keeps the queue small. So that threads do not fight
  // over it, head seldom moves: a poll only points the head node's link at the node it has emptied.
  // That is safe even if done late, since all nodes before that one stay empty. Once there is a
  // backlog, producers too write elsewhere, in a Shortcut.
  //
  // A node that has been head links to itself, unless a late poll undoes that. Otherwise a dead
  // node in the old generation would keep all its successors alive. A thread that meets such a link
  // goes on from head.
  //
  // A lone consumer puts an element back by writing it to the head node, and then making a new head
  // before that.
  //
  // NOT invariant: that tail is the last node, or even in the list.

  static final VarHandle ITEM =
      Handles.field(MethodHandles.lookup(), Node.class, "item", Object.class);
  private static final VarHandle NEXT =
      Handles.field(MethodHandles.lookup(), Node.class, "next", Node.class);
  private static final VarHandle HEAD =
      Handles.field(MethodHandles.lookup(), LinkedQueue.class, "head", Node.class);
  private static final VarHandle TAIL =
      Handles.field(MethodHandles.lookup(), LinkedQueue.class, "tail", Node.class);

  /** So many elements are a backlog, and head moves by so many. */
  private static final int BACKLOG = 32;

  /** A round of size walks the whole list, so there are few. */
  private static final int SIZE_ROUNDS = 4;

  static {
    Handles.initialize(LinkedQueue.Walk.class, Shortcut.class);
  }

  static class Node<E> {
    volatile @Nullable E item;
    volatile @Nullable Node<E> next;

    /** How many elements were added up to this one, modulo 2<sup>32</sup>. It takes no room. */
    int rank;

    Node(@Nullable E item) {
      hold(item);
    }

    final void hold(@Nullable E element) {
      ITEM.set(this, element); // Plain, as is the rank: published by the CAS that links the node.
    }
  }

  /** A node outside the list, whose link is one of the last nodes. */
  private static final class Shortcut<E> extends Node<E> {
    Shortcut(Node<E> target) {
      super(null);
      NEXT.set(this, target); // Plain: published by the write of tail.
    }
  }

  private volatile Node<E> head = new Node<>(null);
  private volatile Node<E> tail = head;

  /** Takes the item of the first node that has one, and returns whether it was still there. */
  abstract boolean take(Node<E> node, E item);

  @Override
  final int progress(boolean atTail) {
    Node<E> end = atTail ? tail : head;
    Node<E> next = end.next;
    return (next == null ? end : next).rank;
  }

  @Override
  public boolean offer(E element) {
    link(new Node<>(requireNonNull(element, "element")));
    return true;
  }

  @Override
  final boolean offerFrom(Supplier<? extends E> supplier) {
    Node<E> node = new Node<>(null);
    node.hold(requireNonNull(supplier.get(), "element"));
    link(node);
    return true;
  }

  /** Adds a new node. By clearing its item, the caller can remove it in constant time. */
  final void link(Node<E> node) {
    for (int failures = 1; ; failures++) {
      Node<E> hint = tail;
      Node<E> last = last(hint);
      int rank = last.rank + 1;
      node.rank = rank;
      if (NEXT.compareAndSet(last, null, node)) { // Linearization point.
        try {
          // Both pair with last, and publish the rank. An old node written late only costs time.
          if (!(hint instanceof Shortcut)) {
            Node<E> newTail = isBacklog(rank) ? new Shortcut<>(node) : node;
            TAIL.setRelease(this, newTail);
          } else {
            NEXT.setRelease(hint, node);
          }
        } catch (VirtualMachineError ignored) {
          // So does one that stays.
        }
        return;
      }
      backOff(failures, true, rank);
    }
  }

  /** It looks only now and then, because the head node is on the consumers' cache line. */
  private boolean isBacklog(int rank) {
    return rank % BACKLOG == 0 && rank - head.rank > BACKLOG;
  }

  @Override
  public @Nullable E poll() {
    return poll(null);
  }

  @Override
  final @Nullable E poll(@Nullable Cell<?> receipt) {
    Node<E> dummy = head;
    Node<E> before = dummy;
    for (int failures = 0; ; ) {
      Node<E> node = before.next;
      if (node == null) {
        shrink(dummy, before);
        return null; // Linearizes at the read of next.
      }
      if (node != before) {
        E item = node.item;
        if (item == null) {
          before = node;
          continue;
        }
        if (take(node, item)) { // Linearization point.
          if (receipt != null) {
            receipt.local = node.rank;
          }
          try {
            if (hasOneConsumer() && node.next == null) { // It may not poll again soon.
              shrink(dummy, node);
            } else {
              dropBefore(dummy, node);
            }
          } catch (VirtualMachineError ignored) {
            // A later call drops the empty nodes.
          }
          return item;
        }
        backOff(++failures, false, node.rank);
      }
      dummy = head;
      before = dummy;
    }
  }

  @Override
  final int drainUpTo(Consumer<? super E> consumer, int limit) {
    if (!hasOneConsumer()) {
      return super.drainUpTo(consumer, limit);
    }
    int count = 0;
    if (limit == 0 || isEmpty()) {
      return count;
    }
    Node<E> spare = new Node<>(null); // Now, as the consumer may throw for lack of memory.
    for (E element; count < limit && (element = poll()) != null; count++) {
      try {
        consumer.accept(element);
      } catch (Throwable thrown) {
        Node<E> first = head;
        first.item = element;
        spare.rank = first.rank;
        spare.next = first;
        head = spare;
        successor(first); // Or else each failure on the same element would leave an empty node.
        throw thrown;
      }
    }
    return count;
  }

  /** Drops the empty nodes before {@code node}, which is empty too. */
  private void dropBefore(Node<E> dummy, Node<E> node) {
    // Unsigned, as removals can leave a gap of any size.
    if (Integer.compareUnsigned(node.rank - dummy.rank, BACKLOG) >= 0) {
      moveHead(dummy, node);
    } else if (hasOneConsumer() || node.next == null) {
      NEXT.setRelease(dummy, node); // Pairs with any read of next, which then sees the node empty.
    } else {
      // A write would do. But a consumer that quick runs into its producer, which slows both.
      Node<E> first = dummy.next;
      if (first != dummy && first != node) {
        NEXT.compareAndSet(dummy, first, node);
      }
    }
  }

  /** Points both ends at the last node, so that an empty queue keeps no other. */
  private void shrink(Node<E> first, Node<E> last) {
    if (tail != last) {
      TAIL.setRelease(this, last); // Pairs with offer, which reads the node's rank.
    }
    if (last != first) {
      moveHead(first, last);
    }
  }

  private void moveHead(Node<E> from, Node<E> to) {
    if (hasOneConsumer()) {
      HEAD.setRelease(this, to); // Pairs with any read of head, which then sees the node empty.
    } else if (!HEAD.compareAndSet(this, from, to)) {
      return;
    }
    NEXT.setRelease(from, from); // Pairs with any read of next, which then sees the new head.
  }

  private Node<E> last(Node<E> from) {
    Node<E> node = from;
    for (Node<E> next; (next = node.next) != null; ) {
      node = next == node ? rejoin(node) : next;
    }
    return node;
  }

  /** Returns a node to go on from, after one that has left the list. */
  private Node<E> rejoin(Node<E> gone) {
    Node<E> hint = tail;
    return !(hint instanceof Shortcut) && hint.rank - gone.rank > 0 ? hint : head;
  }

  @Override
  public @Nullable E peek() {
    Node<E> dummy = head;
    for (Node<E> before = dummy; ; ) {
      Node<E> node = before.next;
      if (node == before) {
        dummy = head;
        before = dummy;
        continue;
      }
      E item = node == null ? null : node.item; // Linearizes at the last of these reads.
      if (node == null || item != null) {
        if (hasOneConsumer()) { // Then only the consumer may move head.
          E putBack = dummy.item;
          return putBack != null ? putBack : item;
        }
        try {
          if (before != dummy) {
            moveHead(dummy, before);
          }
        } catch (VirtualMachineError ignored) {
          // A wake-up depends on this answer, and a later call drops the empty nodes.
        }
        return item;
      }
      before = node;
    }
  }

  /** Returns the next node that had an item, and unlinks the empty ones on the way. */
  private @Nullable Node<E> successor(Node<E> from) {
    Node<E> before = from;
    while (true) {
      Node<E> node = before.next;
      if (node == before) {
        before = head;
      } else if (node == null || node.item != null) {
        return node;
      } else {
        Node<E> after = node.next;
        if (after == null || after == node || !NEXT.compareAndSet(before, node, after)) {
          before = node;
        }
      }
    }
  }

  @Override
  public boolean remove(@Nullable Object element) {
    Node<E> before = head;
    for (Node<E> node; element != null && (node = successor(before)) != null; before = node) {
      E item = node.item;
      if (item != null && element.equals(item) && ITEM.compareAndSet(node, item, null)) {
        try {
          successor(before);
        } catch (VirtualMachineError ignored) {
          // A later call unlinks the node.
        }
        return true; // Linearizes at the CAS.
      }
    }
    return false;
  }

  /** Counts the elements, in time proportional to their number. */
  @Override
  public int size() {
    SizeBounds bounds = new SizeBounds(SIZE_ROUNDS);
    for (int after = last(tail).rank; ; ) {
      int before = after;
      long count = 0;
      for (Node<E> node = head; (node = successor(node)) != null && !isAfter(node, before); ) {
        count++;
      }
      after = last(tail).rank;
      if (bounds.narrow(count, after - before)) {
        return bounds.size(Integer.MAX_VALUE);
      }
    }
  }

  /** A sign alone cannot tell, as a node may stay while 2<sup>31</sup> others come and go. */
  private boolean isAfter(Node<E> node, int rank) {
    return node.rank - rank > 0 && last(tail).rank - node.rank >= 0;
  }

  @Override
  public Iterator<E> iterator() {
    return new Walk();
  }

  private final class Walk extends Lookahead<E> {
    private Node<E> before = head;
    private Node<E> position = before;
    private @Nullable Node<E> returned;
    private @Nullable E returnedItem;
    private Node<E> beforeReturned = before;

    @Override
    @Nullable E advance() {
      before = position.item == null ? before : position;
      for (Node<E> node; (node = successor(position)) != null; ) {
        position = node;
        E item = node.item;
        if (item != null) {
          return item;
        }
      }
      return null;
    }

    @Override
    void handOut(E element) {
      returnedItem = element;
      returned = position;
      beforeReturned = before;
    }

    @Override
    public void remove() {
      if (returned == null) {
        throw new IllegalStateException("next has not been called since the last remove");
      }
      // The node may have become head since, and hold an element that was put back.
      boolean unused = ITEM.compareAndSet(returned, returnedItem, (Object) null);
      returned = null;
      try {
        successor(beforeReturned);
      } catch (VirtualMachineError ignored) {
        // A later call unlinks the node.
      }
    }
  }
}
