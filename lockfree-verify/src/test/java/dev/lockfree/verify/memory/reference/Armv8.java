package dev.lockfree.verify.memory.reference;

import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.Mode;

/**
 * AArch64 (Pulte et al., "Simplifying ARM Concurrency", POPL 2018), with the instructions of
 * HotSpot's C2. An acquire or volatile read is LDAR, and a volatile write STLR. A release write is
 * a plain one after DMB ISHST and DMB ISHLD, so a later LDAR may overtake it.
 *
 * <p>Of the dependencies only those through a reference are kept, which allows more. The others
 * order a read before a write, and matter little without load buffering.
 */
final class Armv8 {
  private Armv8() {}

  static boolean allows(Graph g) {
    Relation acquire = g.reads.and(g.where(e -> e.mode().acquires()));
    Relation release =
        g.writes.and(
            g.where(e -> e.mode() == Mode.VOLATILE || (e.atomic() && e.mode().releases())));
    Relation afterBarriers = g.writes.and(g.where(e -> e.mode() == Mode.RELEASE && !e.atomic()));
    Relation loadBarrier = g.fences(Fence.LOAD_LOAD, Fence.ACQUIRE, Fence.RELEASE);
    Relation storeBarrier = g.fences(Fence.STORE_STORE, Fence.RELEASE);
    Relation barrier =
        g.po
            .then(g.fences(Fence.FULL), g.po)
            .or(
                g.reads.then(g.po, loadBarrier.then(g.po).or(afterBarriers.then(g.po.optional()))),
                g.writes.then(
                    g.po,
                    storeBarrier.then(g.po).or(afterBarriers.then(g.po.optional())),
                    g.writes),
                acquire.then(g.po),
                g.po.then(release),
                release.then(g.po, acquire),
                g.where(e -> e.write() && e.atomic() && e.mode() == Mode.VOLATILE).then(g.po));
    Relation atomic = g.rmw.or(g.where(Graph.Node::atomic).then(g.rf.and(g.sameThread), acquire));
    Relation dependent = g.address.or(g.address.then(g.po, g.writes));
    Relation local = barrier.or(atomic, dependent, g.po.and(g.sameLocation).then(g.writes));
    Relation accesses = g.reads.or(g.writes);
    Relation orderedBefore =
        accesses.then(local, accesses).or(g.communication().minus(g.sameThread));
    return g.isCoherent() && orderedBefore.isAcyclic();
  }
}
