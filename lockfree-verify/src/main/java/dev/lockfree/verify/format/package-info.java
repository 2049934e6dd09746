/**
 * Reads histories from files: Jepsen's events as EDN, JSON or a text log, and the notation of
 * Herlihy and Wing. {@link dev.lockfree.verify.format.HistoryReader} is the entry point.
 */
@NullMarked
package dev.lockfree.verify.format;

import org.jspecify.annotations.NullMarked;
