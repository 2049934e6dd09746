package dev.lockfree.verify.memory;

import org.jspecify.annotations.Nullable;

/**
 * RC11 (Lahav, Vafeiadis, Kang, Hur and Dreyer, "Repairing Sequential Consistency in C/C++11", PLDI
 * 2017), with opaque as relaxed and volatile as sequentially consistent. It has two axioms here:
 *
 * <ul>
 *   <li>Coherence. An access misses no write that {@link Rc11Order happens before} it, and none
 *       that was read by a read that happens before it. A plain access is like an opaque one,
 *       except that two reads need not agree on the order of writes if either is plain.
 *   <li>SC. The {@link PartialSc order of volatile accesses and full fences} has no cycle.
 * </ul>
 */
final class Rc11 implements Axioms {
  /**
   * The latest writes of one variable that a thread has met, up to and including some access.
   *
   * @param written by writing
   * @param coherent by that, or by a read that is not plain
   * @param any by any access
   */
  private record Met(
      @Nullable GraphEvent written, @Nullable GraphEvent coherent, @Nullable GraphEvent any) {
    static final Met NOTHING = new Met(null, null, null);

    Met and(GraphEvent access) {
      GraphEvent seen = access.seen();
      return access.write
          ? new Met(seen, seen, seen)
          : new Met(written, access.mode == Mode.PLAIN ? coherent : seen, later(any, seen));
    }

    /** The one that an access may not miss, if these happen before it. */
    @Nullable GraphEvent binding(GraphEvent access) {
      return access.write ? any : access.mode == Mode.PLAIN ? written : coherent;
    }

    private static @Nullable GraphEvent later(@Nullable GraphEvent a, @Nullable GraphEvent b) {
      return GraphEvent.rankOf(a) < GraphEvent.rankOf(b) ? b : a;
    }
  }

  private final Rc11Order happensBefore = new Rc11Order();
  private final PartialSc partialSc;
  private final Table<Met> met = new Table<>();

  /** Takes whether the execution may have a full fence. */
  Rc11(boolean hasFullFences) {
    partialSc = new PartialSc(happensBefore, hasFullFences);
  }

  @Override
  public void add(GraphEvent event) {
    partialSc.add(event, happensBefore.add(event));
    if (event.fence == null) {
      GraphEvent last = event.variable().lastBefore(event);
      met.put(event.id, (last == null ? Met.NOTHING : met.get(last.id)).and(event));
    }
  }

  @Override
  public void share(VariableEvents variable) {
    partialSc.share(variable);
  }

  /**
   * What a read would acquire is left out of account. All of it happens before the write that heads
   * its source's release sequence, so both axioms order it before the missed writes already.
   */
  @Override
  public int floor(GraphEvent access) {
    int floor = 0;
    for (GraphEvent earlier : happensBefore.lastAccessesBefore(access)) {
      floor = Math.max(floor, GraphEvent.rankOf(met.get(earlier.id).binding(access)));
    }
    return partialSc.floor(access, floor);
  }
}
