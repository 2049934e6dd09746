/**
 * What queues and stacks share. Each is a {@link Discipline}, decided by the monitors of Lee and
 * Mathur, "Efficient Decrease-and-Conquer Linearizability Monitoring" (arXiv 2410.04581).
 *
 * <ul>
 *   <li>A monitor takes away one value after another, each time keeping the verdict, in O(n log n).
 *   <li>Leaving a value out keeps a legal history legal. So where values repeat, a failure of the
 *       rest is conclusive. Otherwise {@link RepeatedValues} searches.
 *   <li>A pending removal may take any value that no completed call removes. {@link
 *       CollectionCheck} searches for which takes which.
 * </ul>
 */
@NullMarked
package dev.lockfree.verify.check.collection;

import org.jspecify.annotations.NullMarked;
