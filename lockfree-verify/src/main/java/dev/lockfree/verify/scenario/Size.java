package dev.lockfree.verify.scenario;

import java.util.List;
import java.util.stream.Collectors;

/**
 * A family of scenarios small enough to enumerate: every choice of operations for one shape.
 *
 * @param start the number of sequential calls before the threads begin
 * @param threads the number of calls on each thread, longest first
 * @param keys how {@linkplain Parameter.Use#GENERATED generated} arguments are chosen
 */
public record Size(int start, List<Integer> threads, Keys keys) {
  /** How generated arguments are chosen. */
  public enum Keys {
    /** No two are equal. */
    DISTINCT,
    /** Every combination of two values. */
    COLLIDING,
    /** The subject has no generated argument. */
    NONE
  }

  public Size {
    threads = List.copyOf(threads);
  }

  /** The calls on each thread, as in {@code 2+1}. */
  public String shape() {
    return threads.stream().map(String::valueOf).collect(Collectors.joining("+"));
  }

  /** For example {@code 2+1 calls after 1, distinct arguments}. */
  public String name() {
    String calls = shape() + " calls" + (start == 0 ? "" : " after " + start);
    return switch (keys) {
      case DISTINCT -> calls + ", distinct arguments";
      case COLLIDING -> calls + ", colliding arguments";
      case NONE -> calls;
    };
  }

  int calls() {
    return start + threads.stream().mapToInt(Integer::intValue).sum();
  }
}
