/**
 * Rewrites class files so that they tell the hooks all that they do to shared state.
 *
 * <p>{@link dev.lockfree.verify.rewrite.Rewriter} is the way in. It reads other classes only as
 * files, through {@link dev.lockfree.verify.rewrite.Hierarchy}, and computes no stack map frames,
 * so a class whose optional dependencies are absent can still be rewritten.
 *
 * <p>Each concern is one {@code Pass}, and {@code Passes} lists them all. To hook another method of
 * the JDK, add a case to the pass of its concern, and a public static method to the matching class
 * of {@code hooks}. What belongs to a method as a whole is added by {@code MethodRewriter}: the
 * heads of loops ({@code LoopHeads}), its handlers ({@code Handlers}), and its beginning and end
 * ({@code EntryAndExit}, {@code Synchronizers}). Back-off is told from work by slicing, with the
 * weak control closure of Danicic et al. (2011).
 */
@NullMarked
package dev.lockfree.verify.rewrite;

import org.jspecify.annotations.NullMarked;
