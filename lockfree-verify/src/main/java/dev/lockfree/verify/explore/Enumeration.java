package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Trace;
import dev.lockfree.verify.subject.BadSubjectException;
import java.time.Duration;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Every outcome of a {@link Litmus} test under one memory model.
 *
 * @param outcomes in alphabetical order
 * @param unfinished why more may exist, or null if the search finished
 * @param exhaustive whether it also followed every round of every loop
 * @param witness how to reach the first outcome that is not acceptable, if there is one
 */
public record Enumeration(
    SortedSet<String> outcomes,
    long executions,
    @Nullable String unfinished,
    boolean exhaustive,
    @Nullable Witness witness) {
  /** An execution that ends in an outcome. */
  public record Witness(String outcome, Trace trace, List<String> details) {}

  /**
   * Enumerates a test.
   *
   * @throws BadSubjectException if it cannot be explored
   */
  public static Enumeration of(
      Litmus test, MemoryModel memory, Duration limit, Predicate<String> acceptable) {
    try {
      return WorkerLauncher.run(
          test.type().getClassLoader(),
          false,
          limit,
          worker -> new LitmusRunner(worker, test).enumerate(memory, acceptable));
    } catch (GaveUp e) {
      return new Enumeration(new TreeSet<>(), 0, e.getMessage(), false, null);
    }
  }
}
