package dev.lockfree.verify.explore.event;

/**
 * A thread of an execution, as reports know it.
 *
 * @param thread the object that the code sees
 * @param number for one of a scenario's own threads, its number there; otherwise {@link #STARTED}
 */
public record ThreadInfo(int id, Thread thread, int number) {
  /** The number of a thread that the code under test has started. */
  public static final int STARTED = -1;

  public boolean isStartedByCode() {
    return number == STARTED;
  }
}
