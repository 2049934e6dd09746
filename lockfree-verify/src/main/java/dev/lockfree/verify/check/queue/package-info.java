/**
 * Queues: first in, first out; by priority; and unordered. Each has a monitor after Lee and Mathur
 * (arXiv 2410.04581), and a sweep for values that repeat.
 */
@NullMarked
package dev.lockfree.verify.check.queue;

import org.jspecify.annotations.NullMarked;
