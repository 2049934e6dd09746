package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Location;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * The clocks of one execution's threads, given the sleeps that ended before the timer came to them.
 *
 * <p>A thread's deadlines count from its <em>base</em>: the timer, or the end of its own latest
 * sleep. What it reads may be later, since time must never run backwards. As with Lamport's clocks,
 * that spreads only along conflicting accesses. It moves no deadline, so a long sleep cannot hold
 * up the threads that hear from the sleeper.
 */
final class LocalClocks {
  /** The times of a variable's latest write and of its latest access. */
  private static final class Stamps {
    long written;
    long accessed;
  }

  private final List<Event> events;
  private final Map<Location, Stamps> stamps = new IdentityHashMap<>();
  private long[] caused = new long[8];
  private long[] slept = new long[8];
  private long[] offsets = new long[8];
  private long latest;
  private int position;

  LocalClocks(List<Event> events) {
    this.events = events;
  }

  long base(int thread, long timer) {
    return thread < slept.length ? Math.max(timer, slept[thread]) : timer;
  }

  /** Reads a thread's clock. From then on it stays so far ahead of the thread's base. */
  long now(int thread, long timer) {
    for (position = latest <= timer ? events.size() : position;
        position < events.size();
        position++) {
      spread(events.get(position));
    }
    makeRoom(thread);
    long base = base(thread, timer);
    offsets[thread] = Math.max(offsets[thread], caused[thread] - base);
    caused[thread] = Math.min(BasicTransition.MAX_COUNT, base + offsets[thread]);
    latest = Math.max(latest, caused[thread]);
    return caused[thread];
  }

  void sleepUntil(int thread, long time, long timer) {
    makeRoom(thread);
    slept[thread] = Math.max(slept[thread], time);
    now(thread, timer);
  }

  private void spread(Event event) {
    if (!event.isOfState()) {
      return;
    }
    makeRoom(event.thread());
    Stamps variable = stamps.computeIfAbsent(event.at(), unused -> new Stamps());
    long now =
        Math.max(caused[event.thread()], event.writes ? variable.accessed : variable.written);
    caused[event.thread()] = now;
    variable.accessed = Math.max(variable.accessed, now);
    variable.written = event.writes ? now : variable.written;
  }

  private void makeRoom(int thread) {
    if (thread >= caused.length) {
      caused = Arrays.copyOf(caused, 2 * thread);
      slept = Arrays.copyOf(slept, 2 * thread);
      offsets = Arrays.copyOf(offsets, 2 * thread);
    }
  }
}
