package dev.lockfree.verify.explore;

/** The search cannot go on. The message completes "unknown: ...". */
final class GaveUp extends RuntimeException {
  private final boolean atStep;

  GaveUp(String reason) {
    this(reason, false);
  }

  GaveUp(String reason, boolean atStep) {
    super(reason, null, false, false);
    this.atStep = atStep;
  }

  /** Whether time merely ran out in an execution that was getting on. */
  boolean isAtStep() {
    return atStep;
  }
}
