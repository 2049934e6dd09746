package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.hooks.Abort;

/** Gives up the models of the JDK's locks, and starts the search again on the JDK's own code. */
public final class Fallback {
  private final boolean coarse;
  private final Precision precision;
  private final Termination termination;

  public Fallback(Settings settings, Precision precision, Termination termination) {
    this.coarse = settings.coarseWaits();
    this.precision = precision;
    this.termination = termination;
  }

  /** The caller throws the result. */
  Abort restart() {
    precision.add(Detail.LOCK_INTERNALS);
    return termination.restart();
  }

  /** The code could tell a model from the JDK's code here. With coarse waits it goes on. */
  void modelIsInexact() {
    if (!coarse) {
      throw restart();
    }
  }
}
