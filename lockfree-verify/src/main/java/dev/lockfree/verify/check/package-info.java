/**
 * Decides whether a history is consistent with a model, and says why not.
 *
 * <p>{@link dev.lockfree.verify.check.Checker} is the entry point. The general algorithm is the
 * search of Wing and Gong, "Testing and Verifying Concurrent Objects" (JPDC 1993), with the
 * memoisation of Lowe, "Testing for Linearizability" (CCPE 2017).
 */
@NullMarked
package dev.lockfree.verify.check;

import org.jspecify.annotations.NullMarked;
