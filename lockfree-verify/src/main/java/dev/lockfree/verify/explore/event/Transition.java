package dev.lockfree.verify.explore.event;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An atomic change to the state of a lock, a thread or another {@link SyncSlot}. */
public interface Transition {
  /** The verb of a waiter that leaves its wait set with no signal. */
  String STOP_WAITING = "stops waiting";

  /** The verb of a thread that parks inside one of the JDK's locks. */
  String USE_PERMIT = "parks in the lock, which uses up its permit";

  /** Whether it can be made in this state. If not, a thread that must make it waits. */
  boolean allows(@Nullable Object state);

  @Nullable Object apply(@Nullable Object state);

  /** What a trace calls it, such as "lock"; empty if a reader need not see it. */
  String verb();

  /** The one thread that can end the wait for it, if there is such a thread. */
  default @Nullable Thread owner(@Nullable Object state) {
    return null;
  }

  /** The threads that a report names as holding up the one that waits for it. */
  default List<Thread> holders(@Nullable Object state) {
    Thread owner = owner(state);
    return owner == null ? List.of() : List.of(owner);
  }
}
