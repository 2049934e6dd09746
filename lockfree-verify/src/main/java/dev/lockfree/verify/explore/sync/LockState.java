package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.schedule.ThreadIdentity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who holds a monitor or a lock. A free one has no state, which is null.
 *
 * @param readers each thread once for each hold, in the order of their ids
 * @param queued the writers that wait for readers, and so keep new readers out
 */
record LockState(
    @Nullable ThreadIdentity writer,
    int holds,
    List<ThreadIdentity> readers,
    List<ThreadIdentity> queued) {
  static final LockState FREE = new LockState(null, 0, List.of(), List.of());

  /** What a thread can do to a lock. */
  enum Action {
    LOCK,
    /** Takes it if there are no readers, and otherwise queues for it. */
    LOCK_OR_QUEUE,
    LEAVE_QUEUE,
    UNLOCK,
    READ,
    /** Like {@code READ}, but ahead of queued writers. */
    BARGE,
    UNREAD
  }

  /** One thread's action, on so many holds. */
  record Move(Action action, ThreadIdentity self, int count, String verb) implements Transition {
    @Override
    public boolean allows(@Nullable Object state) {
      LockState lock = of(state);
      boolean own = lock.writer == self;
      return switch (action) {
        case LOCK -> own || (lock.writer == null && lock.readers.isEmpty());
        case LOCK_OR_QUEUE, BARGE -> own || lock.writer == null;
        case READ ->
            own || (lock.writer == null && (lock.queued.isEmpty() || lock.readers.contains(self)));
        default -> true;
      };
    }

    @Override
    public @Nullable Object apply(@Nullable Object state) {
      LockState lock = of(state);
      List<ThreadIdentity> readers = lock.readers;
      List<ThreadIdentity> queued = lock.queued;
      int holds = lock.holds;
      ThreadIdentity writer = lock.writer;
      switch (action) {
        case LOCK, LOCK_OR_QUEUE -> {
          boolean takes = writer == self || readers.isEmpty();
          queued = takes ? without(queued) : with(queued);
          holds += takes ? count : 0;
          writer = takes ? self : null;
        }
        case LEAVE_QUEUE -> queued = without(queued);
        case UNLOCK -> holds -= count;
        case READ, BARGE -> readers = with(readers);
        case UNREAD -> readers = without(readers);
      }
      boolean free = holds == 0 && readers.isEmpty() && queued.isEmpty();
      return free ? null : new LockState(holds == 0 ? null : writer, holds, readers, queued);
    }

    @Override
    public @Nullable Thread owner(@Nullable Object state) {
      ThreadIdentity writer = of(state).writer;
      return writer == null ? null : writer.thread;
    }

    @Override
    public List<Thread> holders(@Nullable Object state) {
      Thread owner = owner(state);
      return owner != null
          ? List.of(owner)
          : of(state).readers.stream().map(reader -> reader.thread).distinct().toList();
    }

    private List<ThreadIdentity> with(List<ThreadIdentity> others) {
      List<ThreadIdentity> all = new ArrayList<>(others);
      int index = 0;
      while (index < all.size() && all.get(index).id < self.id) {
        index++;
      }
      all.add(index, self);
      return all;
    }

    private List<ThreadIdentity> without(List<ThreadIdentity> all) {
      if (all.isEmpty()) {
        return all;
      }
      List<ThreadIdentity> rest = new ArrayList<>(all);
      rest.remove(self);
      return rest;
    }
  }

  static LockState of(@Nullable Object state) {
    return state == null ? FREE : (LockState) state;
  }

  int holdsOf(ThreadIdentity thread) {
    return writer == thread ? holds : 0;
  }

  // A record's own methods are linked on first use, which slows the start.
  @Override
  public boolean equals(Object other) {
    return other instanceof LockState it
        && it.writer == writer
        && it.holds == holds
        && it.readers.equals(readers)
        && it.queued.equals(queued);
  }

  @Override
  public int hashCode() {
    return holds + 31 * readers.hashCode();
  }
}
