package dev.lockfree.verify.explore.schedule;

/** The search cannot go on. The message completes "unknown: ...". */
public final class GaveUp extends RuntimeException {
  private final boolean outOfTime;

  public GaveUp(String reason) {
    this(reason, false);
  }

  public GaveUp(String reason, boolean outOfTime) {
    super(reason, null, false, false);
    this.outOfTime = outOfTime;
  }

  /** Whether time merely ran out in an execution that was getting on. */
  public boolean isOutOfTime() {
    return outOfTime;
  }
}
