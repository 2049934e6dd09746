package dev.lockfree.verify.memory.reference;

import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.Mode;

/**
 * x86-TSO (Owens, Sarkar and Sewell, 2009): a read may overtake its thread's earlier writes, unless
 * a barrier lies between. A volatile write is followed by one, and a locked instruction is one,
 * even a compare-and-set that fails.
 */
final class Tso {
  private Tso() {}

  static boolean allows(Graph g) {
    Relation barrier =
        g.fences(Fence.FULL)
            .or(g.where(e -> e.atomic() || (e.write() && e.mode() == Mode.VOLATILE)));
    Relation accesses = g.reads.or(g.writes);
    Relation preserved = accesses.then(g.po, accesses).minus(g.writes.then(g.po, g.reads));
    Relation fenced = g.po.then(barrier).or(barrier.then(g.po));
    return g.isCoherent() && preserved.or(fenced, g.rf.minus(g.sameThread), g.co, g.fr).isAcyclic();
  }
}
