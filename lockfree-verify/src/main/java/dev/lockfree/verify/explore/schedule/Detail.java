package dev.lockfree.verify.explore.schedule;

/**
 * What executions leave out until some code could tell the difference. ScheduleReplay tokens hold
 * these by their order, so a new one goes last.
 */
public enum Detail {
  /** The JDK's locks are stepped through, since they are the subject or their queues are read. */
  LOCK_INTERNALS,
  /** A thread says when it blocks, since {@code getState} is called. */
  THREAD_STATES,
  /** A thread's end notifies its own monitor, since that is used. */
  THREAD_MONITORS,
  /** Sleeps conflict with each other, since the clock is read. */
  CLOCK,
  /** Every object counts as shared, since one reached another thread unseen. */
  NO_ESCAPE_ANALYSIS,
  /** Loops and final fields get no special treatment. For testing the treatment. */
  NO_SHORTCUTS,
  /** A wait for one of the JDK's locks uses up the park permit, since the code counts on that. */
  PERMITS,
  /**
   * A thread that has waited while time passed wakes before it acquires, since it is interrupted.
   */
  WAKE_UPS
}
