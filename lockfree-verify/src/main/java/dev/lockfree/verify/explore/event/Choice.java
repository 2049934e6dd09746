package dev.lockfree.verify.explore.event;

/** What a strategy decides: which thread takes its step, and how that step turns out. */
public sealed interface Choice {
  int thread();

  /** How many writes before the latest the access reads, or lands. */
  default int writesBack() {
    return 0;
  }

  /** Whether the other is the same decision, for whichever thread. */
  default boolean isLike(Choice other) {
    return getClass() == other.getClass() && writesBack() == other.writesBack();
  }

  /** The step does the plain thing. An access sees the latest write. */
  record Run(int thread) implements Choice {}

  /** A read or an update sees an older write. */
  record ReadFrom(int thread, int writesBack) implements Choice {}

  /** A write takes its place before some that were made earlier. */
  record WriteBefore(int thread, int writesBack) implements Choice {}

  /** A weak compare-and-set fails, although it finds the value that it expects. */
  record FailSpuriously(int thread, int writesBack) implements Choice {}

  /** A step with several alternatives takes another than the first, which is number 0. */
  record Branch(int thread, int alternative) implements Choice {
    @Override
    public boolean isLike(Choice other) {
      return other instanceof Branch it && it.alternative == alternative;
    }
  }
}
