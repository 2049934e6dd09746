package com.example.tickets;

import dev.lockfree.queue.SegmentQueue;
import java.util.Queue;

/** Hands out each of its tickets once. */
final class Desk {
  private final Queue<Integer> tickets = new SegmentQueue<>();

  void add(int ticket) {
    tickets.add(ticket);
  }

  /** The planted bug: another thread can take the last ticket between the two calls. */
  int takeCarelessly() {
    return tickets.isEmpty() ? -1 : tickets.remove();
  }

  /** The fix: one atomic call. */
  int take() {
    Integer ticket = tickets.poll();
    return ticket == null ? -1 : ticket;
  }
}
