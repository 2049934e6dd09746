package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.search.DepthFirst;
import dev.lockfree.verify.explore.search.NotRepeatable;
import dev.lockfree.verify.explore.search.RacySites;
import dev.lockfree.verify.subject.BadSubjectException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A depth-first search that can be continued, and that knows what it has covered. */
final class SystematicSearch {
  /** The JDK fills caches lazily, so the first executions of some code may differ from the rest. */
  private static final int MAX_RESTARTS = 3;

  final DepthFirst strategy;
  private int restarts;
  private boolean finished;

  SystematicSearch(RacySites racy, Assumptions assumptions) {
    this.strategy = new DepthFirst(racy, assumptions);
  }

  boolean isFinished() {
    return finished;
  }

  /** Whether it has covered every execution: none met a bound, and some ran to its end. */
  boolean isExhaustive() {
    return finished && strategy.isComplete();
  }

  /** Runs the next execution by a function that uses the strategy, and returns its result. */
  <T extends @Nullable Object> T next(Supplier<T> run) {
    while (true) {
      try {
        T result = run.get();
        finished = !strategy.advance();
        return result;
      } catch (NotRepeatable e) {
        if (++restarts > MAX_RESTARTS) {
          throw BadSubjectException.beyondEngine(String.valueOf(e.getMessage()));
        }
        strategy.restart();
      }
    }
  }
}
