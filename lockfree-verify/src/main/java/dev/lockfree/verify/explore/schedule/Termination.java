package dev.lockfree.verify.explore.schedule;

import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.hooks.Abort;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.subject.BadSubjectException;
import org.jspecify.annotations.Nullable;

/** Ends an execution, and keeps how. Each way returns what the running thread is to throw. */
public final class Termination {
  private final Modes modes;
  private final Precision precision;
  private Ending ending = Ending.PARTIAL;
  private boolean discarded;
  private @Nullable RuntimeException failure;

  public Termination(Modes modes, Precision precision) {
    this.modes = modes;
    this.precision = precision;
  }

  public Ending ending() {
    return ending;
  }

  public boolean isOver() {
    return modes.isOver();
  }

  public void abortIfOver() {
    if (modes.isOver()) {
      throw Abort.INSTANCE;
    }
  }

  public Abort stop() {
    modes.end();
    return Abort.INSTANCE;
  }

  public Abort stop(Ending how) {
    ending = modes.isOver() ? ending : how;
    return stop();
  }

  /** Ends it with an exception for whoever started it. */
  public Abort fail(RuntimeException cause) {
    failure = failure == null && !modes.isOver() ? cause : failure;
    return stop();
  }

  /** The code does what cannot be controlled. The text completes "it ...". */
  public Abort refuse(String what, Site site) {
    String place =
        BadSubjectException.place(CallStacks.current().toArray(new StackTraceElement[0]));
    place = place.isEmpty() && !site.isSynthetic() ? " at " + site : place;
    return fail(BadSubjectException.beyondEngine("it " + what + place));
  }

  /** Has this execution run again. */
  public Abort discard() {
    discarded = true;
    return stop();
  }

  /** Has the whole search start again, since executions will take other steps from now on. */
  public Abort restart() {
    precision.changed();
    return discard();
  }

  /** Goes on if executions have this detail, and otherwise starts again with it. */
  public void require(Detail detail) {
    if (precision.add(detail)) {
      throw discard();
    }
  }

  /** Returns whether the execution counts, or throws what it failed with. */
  public boolean counts() {
    if (failure != null) {
      throw failure;
    }
    return !discarded;
  }
}
