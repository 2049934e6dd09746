package dev.lockfree.verify.hooks;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One loop in one activation of its method, and the local variables that matter at its head. */
public abstract class LiveVariables {
  private static final long[] NO_NUMBERS = {};
  private static final Object[] NO_REFERENCES = {};

  /** The variables' values at one moment. */
  public record Values(long[] numbers, @Nullable Object[] references) {
    /** Whether the code could not tell the two apart, other than by the identity of a box. */
    public boolean sameAs(Values other) {
      for (int i = 0; i < references.length; i++) {
        Object value = references[i];
        if (value != other.references[i]
            && !(value != null
                && Primitives.isBoxOrString(value)
                && value.equals(other.references[i]))) {
          return false;
        }
      }
      return Arrays.equals(numbers, other.numbers);
    }
  }

  private long[] numbers = NO_NUMBERS;
  private @Nullable Object[] references = NO_REFERENCES;
  private int nextNumber;
  private int nextReference;
  boolean collecting;

  /** Asks the rewritten code for the variables, on this arrival at the loop's head. */
  protected final void collect(Site head) {
    collecting = true;
    numbers = head.liveNumbers == 0 ? NO_NUMBERS : new long[head.liveNumbers];
    references = head.liveReferences == 0 ? NO_REFERENCES : new Object[head.liveReferences];
    nextNumber = 0;
    nextReference = 0;
  }

  protected final Values values() {
    return new Values(numbers, references);
  }

  final void add(long number) {
    numbers[nextNumber++] = number;
  }

  final void add(@Nullable Object reference) {
    references[nextReference++] = reference;
  }
}
