package dev.lockfree.deterministic;

import org.jspecify.annotations.Nullable;

/** What a blocked thread waits for. Both methods are called under the run's monitor. */
interface Obstacle {
  /** Returns the one thread that can remove it, if there is such a thread. */
  @Nullable Worker holder();

  /** Completes "thread 1 waits for ...". */
  String describe();

  /** Returns an obstacle that any of several threads could remove. */
  static Obstacle named(String description) {
    return new Obstacle() {
      @Override
      public @Nullable Worker holder() {
        return null;
      }

      @Override
      public String describe() {
        return description;
      }
    };
  }
}
