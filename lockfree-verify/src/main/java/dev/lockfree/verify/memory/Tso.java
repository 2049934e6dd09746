package dev.lockfree.verify.memory;

/**
 * x86-TSO (Owens, Sarkar and Sewell, "A Better x86 Memory Model", 2009). Each variable on its own
 * is sequentially consistent, and these have no cycle together:
 *
 * <ul>
 *   <li>co, fr and external rf;
 *   <li>program order, except from a write to a read;
 *   <li>program order to and from a barrier. A full fence is one, a volatile write is followed by
 *       one, and a locked instruction is one, even a compare-and-set that fails.
 * </ul>
 */
final class Tso implements Axioms {
  private final Acyclicity order = new Acyclicity();
  private final Dag dag = order.dag;
  private final Coherence coherence = new Coherence(order);
  private final Table<Past> threads = new Table<>();

  /** What a thread has done so far. */
  private final class Past {
    Node all = dag.empty;

    /** All but the writes that may still be in its store buffer. */
    Node beforeReads = dag.empty;

    Node before(GraphEvent access) {
      return access.write || access.atomic ? all : beforeReads;
    }
  }

  @Override
  public void add(GraphEvent event) {
    Past past = threads.getOrPut(event.thread, Past::new);
    if (event.fence == Fence.FULL) {
      past.beforeReads = past.all;
    } else if (event.fence == null) {
      Node before = past.before(event);
      Node node = coherence.addAccess(event, before);
      past.all = before == past.all ? node : dag.join(past.all, node);
      if (!event.write || event.atomic || event.mode == Mode.VOLATILE) {
        past.beforeReads = node;
      }
    }
  }

  @Override
  public void share(VariableEvents variable) {
    // No order depends on whether a plain access lies between two others.
  }

  @Override
  public int floor(GraphEvent access) {
    Node before = threads.getOrPut(access.thread, Past::new).before(access);
    return coherence.floor(access.variable(), Coherence.perVariableFloor(access), before);
  }
}
