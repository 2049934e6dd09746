package dev.lockfree.verify.explore;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Follows a schedule, and ends the execution where that ends. */
final class Replay implements Strategy {
  private final List<Schedule.Run> runs;
  private int run;
  private int done;

  /** Whether the code could not take some step of the schedule. */
  boolean diverged;

  Replay(Schedule schedule) {
    this.runs = schedule.runs();
  }

  @Override
  public void begin(Execution execution) {
    run = 0;
    done = 0;
  }

  @Override
  public @Nullable Strand next(Execution execution) {
    Event own = execution.current.pending;
    if (own != null && own.hurried && !own.isBlocked()) {
      return execution.current;
    }
    if (run == runs.size()) {
      return null;
    }
    Schedule.Run step = runs.get(run);
    Strand strand =
        step.strand() < execution.strands.size() ? execution.strands.get(step.strand()) : null;
    if (strand == null
        || !(strand.spin != null || execution.canRun(strand))
        || (step.choice() != 0
            && IntStream.of(execution.options(strand.request()))
                .noneMatch(c -> c == step.choice()))) {
      diverged = true;
      return null;
    }
    strand.request().choice = step.choice();
    if (++done == step.steps()) {
      run++;
      done = 0;
    }
    return strand;
  }

  /** Whether every step was taken. */
  boolean isComplete() {
    return !diverged && run == runs.size();
  }

  @Override
  public void race(Event earlier) {}
}
