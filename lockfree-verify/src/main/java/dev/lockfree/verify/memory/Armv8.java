package dev.lockfree.verify.memory;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * AArch64 (Pulte et al., "Simplifying ARM Concurrency", POPL 2018), with the instructions of
 * HotSpot's C2. Each variable on its own is sequentially consistent, and ordered-before has no
 * cycle. That is co, fr, external rf, and these parts of program order:
 *
 * <ul>
 *   <li>Barriers. A full fence orders everything. DMB ISHLD orders reads before all that follows,
 *       and DMB ISHST writes before writes. A release fence is both.
 *   <li>An acquire or volatile read is LDAR, which precedes all that follows it.
 *   <li>A volatile write, or that of an update that releases, is STLR. It follows all that is
 *       before it, and precedes a later LDAR. A volatile update precedes all that follows it.
 *   <li>Any other release write is a plain one after a release fence, so a later LDAR may overtake
 *       it.
 *   <li>An update precedes an LDAR that reads it.
 *   <li>A read of a reference precedes an access through it, and the writes after that access.
 * </ul>
 *
 * <p>Of the dependencies only those through a reference are kept, which allows more. The others
 * order a read before a write, and matter little without load buffering.
 */
final class Armv8 implements Axioms {
  private final Function<GraphEvent, @Nullable GraphEvent> addressOf;
  private final Acyclicity order = new Acyclicity();
  private final Dag dag = order.dag;
  private final Coherence coherence = new Coherence(order);
  private final Table<Past> threads = new Table<>();

  /** For each read, what an access through the reference that it gave depends on. */
  private final Table<Node> references = new Table<>();

  /** What a thread has done so far, and which of it precedes what comes next. */
  private final class Past {
    Node reads = dag.empty;
    Node writes = dag.empty;
    Node beforeAll = dag.empty;
    Node beforeWrites = dag.empty;
    Node beforeLdar = dag.empty;

    Node before(GraphEvent access) {
      if (!access.write) {
        return access.mode.acquires() ? dag.join(beforeAll, beforeLdar) : beforeAll;
      }
      return access.mode.releases() ? dag.join(reads, writes) : dag.join(beforeAll, beforeWrites);
    }

    void fence(Fence fence) {
      if (fence != Fence.STORE_STORE) {
        beforeAll = dag.join(reads, fence == Fence.FULL ? writes : beforeAll);
      }
      if (fence == Fence.STORE_STORE || fence == Fence.RELEASE) {
        beforeWrites = dag.join(beforeWrites, writes);
      }
    }

    void read(GraphEvent read, Node node) {
      reads = dag.join(reads, node);
      beforeAll = read.mode.acquires() ? node : beforeAll;
    }

    void write(GraphEvent write, Node node) {
      if (write.mode == Mode.VOLATILE || (write.atomic && write.mode.releases())) {
        beforeLdar = node;
        beforeAll = write.atomic && write.mode == Mode.VOLATILE ? node : beforeAll;
      } else if (write.mode.releases()) {
        fence(Fence.RELEASE);
      }
      writes = write.mode.releases() ? node : dag.join(writes, node);
    }
  }

  /** Takes, for an access, the read that gave the reference through which it is made. */
  Armv8(Function<GraphEvent, @Nullable GraphEvent> addressOf) {
    this.addressOf = addressOf;
  }

  @Override
  public void add(GraphEvent event) {
    Past past = threads.getOrPut(event.thread, Past::new);
    if (event.fence != null) {
      past.fence(event.fence);
      return;
    }
    Node before = past.before(event);
    if (!event.write && event.mode.acquires() && event.source != null && event.source.atomic) {
      before = dag.join(before, coherence.of(event.source));
    }
    Node node = coherence.addAccess(event, before);
    Node address = address(event);
    if (address != dag.empty) {
      past.beforeWrites = dag.after(past.beforeWrites);
      order.linkThrough(event, address, node);
      order.linkThrough(event, address, past.beforeWrites);
    }
    if (event.write) {
      past.write(event, node);
    } else {
      past.read(event, node);
      // A read that does not matter has no source in another thread, so it only hands on its own.
      references.put(event.id, event.matters() ? node : address);
    }
  }

  private Node address(GraphEvent access) {
    GraphEvent read = addressOf.apply(access);
    return read == null ? dag.empty : references.get(read.id);
  }

  @Override
  public void share(VariableEvents variable) {
    order.share(variable);
  }

  @Override
  public int floor(GraphEvent access) {
    Past past = threads.getOrPut(access.thread, Past::new);
    Node before = dag.join(past.before(access), address(access));
    return coherence.floor(access.variable(), Coherence.perVariableFloor(access), before);
  }
}
