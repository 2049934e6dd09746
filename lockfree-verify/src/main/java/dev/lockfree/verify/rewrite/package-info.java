/**
 * Rewrites class files so that they tell the hooks all that they do to shared state.
 *
 * <p>{@link dev.lockfree.verify.rewrite.Rewriter} is the way in. It reads other classes only as
 * files, through {@link dev.lockfree.verify.rewrite.Hierarchy}, and computes no stack map frames,
 * so a class whose optional dependencies are absent can still be rewritten.
 */
@NullMarked
package dev.lockfree.verify.rewrite;

import org.jspecify.annotations.NullMarked;
