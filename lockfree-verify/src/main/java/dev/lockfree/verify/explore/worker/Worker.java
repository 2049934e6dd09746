package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Watchdog;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.subject.BadSubjectException;
import java.util.function.Consumer;

/** Runs one execution after another on one sandbox. {@link WorkerLauncher} makes one. */
public final class Worker {
  /** After so many events, the JIT compiler is about to optimise the hot methods. */
  private static final int WARM = 8_000;

  private final Workspace space;
  private long events;

  Worker(Workspace space) {
    this.space = space;
  }

  public Sandbox sandbox() {
    return space.sandbox();
  }

  public Watchdog watchdog() {
    return space.watchdog();
  }

  /** It may be changed between executions. */
  public Precision precision() {
    return space.precision();
  }

  /** All that its executions have met. */
  public Assumptions assumptions() {
    return space.assumptions();
  }

  /**
   * Runs {@code main} as the first thread, and returns when all threads have stopped. It may be
   * started several times, of which the last counts.
   *
   * @throws BadSubjectException if the code does what cannot be controlled
   * @throws GaveUp if time runs out
   */
  public Execution execute(Strategy strategy, Settings settings, Consumer<Driver> main) {
    while (true) {
      strategy.begin(settings, space.precision().version());
      Execution execution = new Assembly(space, strategy, settings, main).execute();
      if (execution != null) {
        strategy.end(execution);
        count(execution.events().size());
        return execution;
      }
    }
  }

  private void count(int more) {
    if (events < WARM && events + more >= WARM) {
      CompilerHint.give();
    }
    events += more;
  }
}
