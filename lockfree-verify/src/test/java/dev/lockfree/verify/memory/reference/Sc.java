package dev.lockfree.verify.memory.reference;

/** Sequential consistency (Lamport, 1979): one order of all events explains every read. */
final class Sc {
  private Sc() {}

  static boolean allows(Graph g) {
    return g.po.or(g.communication()).isAcyclic();
  }
}
