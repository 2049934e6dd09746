package dev.lockfree.verify.check.collection;

import dev.lockfree.verify.check.sweep.BeamSearch;
import dev.lockfree.verify.check.sweep.Configuration;
import dev.lockfree.verify.check.sweep.Sweep;

/** A sweep through a collection's history, in which values may repeat. */
public interface CollectionSweep<C extends Configuration<C>> extends Sweep<C> {
  /** The width at which most legal histories of this kind get through. */
  int firstWidth();

  /** Returns a position before which the history passes, given the furthest step reached. */
  int passesBefore(int furthest);

  /** Whether a relaxed sweep, in which lost calls are merged, may refute the history sooner. */
  default boolean isWorthRelaxing() {
    return false;
  }

  /** Returns the calls that took effect, in a legal order. */
  int[] order(C survivor, BeamSearch<C> search);
}
