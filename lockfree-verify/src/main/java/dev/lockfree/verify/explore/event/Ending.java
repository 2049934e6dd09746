package dev.lockfree.verify.explore.event;

import java.util.List;

/** How an execution ended. */
public sealed interface Ending {
  Ending COMPLETE = new Complete();
  Ending PARTIAL = new Partial();

  /** Every thread that had to finish did. */
  record Complete() implements Ending {}

  /** Those that did not are blocked or spin for ever. */
  record Stuck() implements Ending {}

  /** Its threads came back to the state before the event at {@code start}. */
  record Cycle(int start) implements Ending {}

  /**
   * A thread ended with an exception that nothing handled.
   *
   * @param unfinished the next step of each other thread that had more to do
   */
  record Uncaught(int thread, Throwable thrown, List<Step> unfinished) implements Ending {}

  /** It was stopped early, or another execution covers it. */
  record Partial() implements Ending {}
}
