/**
 * What concurrent calls were made, what they returned, and which came before which.
 *
 * <p>The words are those of Herlihy and Wing, "Linearizability: A Correctness Condition for
 * Concurrent Objects" (TOPLAS 1990).
 */
@NullMarked
package dev.lockfree.verify.history;

import org.jspecify.annotations.NullMarked;
