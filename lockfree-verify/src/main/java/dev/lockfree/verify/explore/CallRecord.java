package dev.lockfree.verify.explore;

import org.jspecify.annotations.Nullable;

/** One call of one execution. Its events are null if it was made while nothing was recorded. */
final class CallRecord {
  /** Its index among the scenario's calls. */
  final int id;

  final Strand strand;
  final String name;
  @Nullable Event begin;
  @Nullable Event end;
  boolean returned;
  boolean isVoid;
  @Nullable Object result;

  CallRecord(int id, Strand strand, String name) {
    this.id = id;
    this.strand = strand;
    this.name = name;
  }

  /** Whether it is one of the calls that run in parallel. */
  boolean isParallel() {
    return strand.id > 0 && !strand.last;
  }

  boolean happensBefore(CallRecord other, HappensBefore order) {
    return end != null && other.begin != null && order.orders(end, other.begin);
  }
}
