/**
 * The model checker: runs rewritten code under every schedule that matters.
 *
 * <p>The search is depth first with replay. At each step a thread's next event is either
 * <em>taken</em> or <em>postponed</em> until an event that conflicts with it has happened, and
 * postponing is tried only where a later event was seen to race with it. That is dynamic
 * partial-order reduction with sleep sets (Flanagan and Godefroid, POPL 2005). Under a weak model
 * an execution is a graph, as in GenMC (Kokologiannakis, Raad and Vafeiadis, PLDI 2019): a read
 * chooses among the writes that the model allows, a write chooses its place among its location's,
 * and only reads are postponed.
 *
 * <p>A spin is an iteration that repeats its thread's state. Whatever is found is run again from
 * its replay token before it is reported.
 */
@NullMarked
package dev.lockfree.verify.explore;

import org.jspecify.annotations.NullMarked;
