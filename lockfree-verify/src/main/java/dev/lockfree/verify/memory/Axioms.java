package dev.lockfree.verify.memory;

/** A memory model, as it applies to one growing execution. */
interface Axioms {
  /** Takes in an event that has just been added. */
  void add(GraphEvent event);

  /** A variable has just become shared, so all accesses to it {@link GraphEvent#matters matter}. */
  void share(VariableEvents variable);

  /**
   * The least rank of a write that an access may read or land just after, were it added next. If
   * the execution breaks an axiom already, that is the rank of the latest write.
   */
  int floor(GraphEvent access);
}
