/**
 * Checks that a concurrent class is right. Mark its methods with {@link
 * dev.lockfree.verify.Operation} and hand it to {@link dev.lockfree.verify.Verifier}.
 *
 * <p>Right means linearizable unless told otherwise: Herlihy and Wing, "Linearizability: A
 * Correctness Condition for Concurrent Objects", TOPLAS 1990, which also defines the representation
 * invariants and abstraction functions checked here.
 */
@NullMarked
package dev.lockfree.verify;

import org.jspecify.annotations.NullMarked;
