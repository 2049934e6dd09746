/**
 * Registers, lists and strings, alone or in transactions, decided by a dependency graph.
 *
 * <ul>
 *   <li>{@link Versions} says what each call read and wrote. A read of a list or a string also
 *       gives the order of the appends in it (the README of Kingsbury and Alvaro's Elle).
 *   <li>{@link DependencyGraph} has the edges that follow at once. For lists that is all: the
 *       history passes exactly if there is no cycle. Where elements repeat, a {@link
 *       ListPrefixMachine} is searched instead.
 *   <li>For registers the order of writes is open, and the problem is NP-complete. {@link
 *       OrderSearch} settles it by clause learning over a {@link TopologicalOrder}. {@link
 *       CausalCheck} runs it for each thread.
 *   <li>{@link ForcedOrder} and {@link InferredCycle} add edges by the saturation of Bouajjani,
 *       Enea, Guerraoui and Hamza, "On Verifying Causal Consistency" (POPL 2017).
 *   <li>{@link Anomalies} names the cycles after Adya, "Weak Consistency" (1999), and ranks them as
 *       Elle's {@code consistency_model.clj} does.
 * </ul>
 */
@NullMarked
package dev.lockfree.verify.check.graph;

import org.jspecify.annotations.NullMarked;
