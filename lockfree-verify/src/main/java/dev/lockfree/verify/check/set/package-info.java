/**
 * Sets. Linearizability is local (Herlihy and Wing, TOPLAS 1990), so each element is decided as a
 * register of two states. Reads of the whole set are those of Jepsen's set-full workload.
 */
@NullMarked
package dev.lockfree.verify.check.set;

import org.jspecify.annotations.NullMarked;
