/**
 * Linearizability of objects with few states: a register, a mutex, and those that reduce to one. It
 * is the just-in-time linearization of Lowe, "Testing for Linearizability" (CCPE 2017), as one
 * sweep through the history.
 *
 * <ul>
 *   <li>A call takes effect only when an open call returns and needs it to.
 *   <li>A configuration that another subsumes is dropped.
 *   <li>A sweep that drops others for lack of room can only confirm, and one that reuses pending
 *       calls can only refute. Ever wider sweeps alternate with the general search until one is
 *       conclusive.
 * </ul>
 */
@NullMarked
package dev.lockfree.verify.check.register;

import org.jspecify.annotations.NullMarked;
