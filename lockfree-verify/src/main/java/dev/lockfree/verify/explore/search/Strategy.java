package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Settings;
import org.jspecify.annotations.Nullable;

/** Makes every choice of an execution: of a thread, of a write to read, of a waiter to wake. */
public interface Strategy {
  /**
   * An execution is about to start, perhaps the same one again.
   *
   * @param precision changes whenever earlier executions stop being comparable with later ones
   */
  default void begin(Settings settings, long precision) {}

  /** Returns one of the choices of one of the steps, or null to end the execution. */
  @Nullable Choice pick(Enabled enabled);

  /** The step that was picked has been taken. */
  default void taken(Event event) {}

  /** The execution is over, and counts. */
  default void end(Execution execution) {}
}
