package dev.lockfree.verify.memory.reference;

import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.Mode;

/**
 * RC11 (Lahav, Vafeiadis, Kang, Hur and Dreyer, "Repairing Sequential Consistency in C/C++11", PLDI
 * 2017), with opaque as relaxed and volatile as sequentially consistent. A plain access is like an
 * opaque one, except that two reads need not agree on the order of writes.
 */
final class Rc11 {
  private Rc11() {}

  static boolean allows(Graph g) {
    Relation full = g.fences(Fence.FULL);
    Relation releases =
        g.where(e -> e.write() && e.mode().releases())
            .or(g.fences(Fence.RELEASE, Fence.STORE_STORE).or(full).then(g.po, g.writes));
    Relation acquires =
        g.where(e -> !e.write() && e.mode().acquires())
            .or(g.po.then(g.fences(Fence.ACQUIRE, Fence.LOAD_LOAD).or(full)));
    Relation sequence =
        g.po.and(g.sameLocation).optional().then(g.writes, g.rf.then(g.rmw).repeated().optional());
    Relation hb = g.po.or(releases.then(sequence, g.rf, acquires)).repeated();

    Relation coherent = g.where(e -> e.mode() != Mode.PLAIN);
    Relation eco = g.communication().or(g.co.then(g.rf), coherent.then(g.fr, g.rf, coherent));
    if (!hb.then(eco).isIrreflexive()) {
      return false;
    }

    Relation sc = g.where(e -> e.mode() == Mode.VOLATILE).or(full);
    Relation elsewhere = g.po.minus(g.sameLocation);
    Relation scBefore = g.po.or(elsewhere.then(hb, elsewhere), hb.and(g.sameLocation), g.co, g.fr);
    Relation base = sc.or(full.then(hb)).then(scBefore, sc.or(hb.then(full)));
    return base.or(full.then(hb.or(hb.then(eco, hb)), full)).isAcyclic();
  }
}
