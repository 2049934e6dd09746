/**
 * The primitives, one to a file: monitors, the JDK's locks, conditions, semaphores and latches,
 * parking, interrupts, threads, the clock and class initialisation. Each keeps its state in
 * variables that only it touches, and changes them by transitions, which are steps like any other.
 * A lock of the JDK's is thus one variable, as in Fray (Li et al., OOPSLA 2025).
 */
@NullMarked
package dev.lockfree.verify.explore.sync;

import org.jspecify.annotations.NullMarked;
