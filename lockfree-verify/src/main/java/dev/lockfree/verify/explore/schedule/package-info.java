/**
 * Threads under control. One runs at a time, until it asks for a step. The {@link
 * dev.lockfree.verify.explore.schedule.Scheduler} then hands the steps that are enabled to the
 * strategy, and lets the thread that was picked go on. Nothing here knows what a lock is: a wait is
 * a predicate, and perhaps a deadline.
 */
@NullMarked
package dev.lockfree.verify.explore.schedule;

import org.jspecify.annotations.NullMarked;
