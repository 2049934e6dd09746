/**
 * Memory models, as axioms on execution graphs in the style of Alglave, Maranget and Tautschnig,
 * "Herding cats" (TOPLAS 2014). The names are theirs: program order (po), reads-from (rf),
 * coherence order (co) and from-read (fr). {@link dev.lockfree.verify.memory.ExecutionGraph} is the
 * way in.
 *
 * <p>The axioms are checked as the graph grows. Nothing follows a new access in program order or
 * reads from it, so it can break an axiom only by a cycle that leaves it for a write that it
 * missed. The more writes it misses, the more such cycles there are. So one rank, its floor,
 * divides what it may do from what it may not.
 *
 * <p>The tests hold each model again as a plain predicate on relations, and compare the two.
 */
@NullMarked
package dev.lockfree.verify.memory;

import org.jspecify.annotations.NullMarked;
