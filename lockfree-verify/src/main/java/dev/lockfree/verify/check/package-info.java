/**
 * Decides whether a history is consistent with a model, and says why not.
 *
 * <p>{@link dev.lockfree.verify.check.Checker} is the entry point. This package reduces each
 * consistency condition to an algorithm. Linearizability is local (Herlihy and Wing, TOPLAS 1990),
 * so it is decided object by object. It implies every other condition, so it is tried first. {@code
 * DataType} picks the algorithms for each model.
 *
 * <p>The algorithms are in sub-packages, which are not exported. None uses this package, and they
 * depend on each other one way.
 *
 * <ul>
 *   <li>{@code search}: any model under any order;
 *   <li>{@code queue} and {@code stack}, which share {@code collection}; {@code set} and {@code
 *       kv}, which reduce to {@code register}; and {@code counter}: the built-in objects in real
 *       time, by the search in {@code sweep} where nothing faster applies;
 *   <li>{@code graph}: transactions, and registers and strings under the weaker conditions;
 *   <li>{@code replay}: the check of every order that is found;
 *   <li>{@code proof}: the few calls that show a failure.
 * </ul>
 */
@NullMarked
package dev.lockfree.verify.check;

import org.jspecify.annotations.NullMarked;
