/**
 * Shared variables: turns what the hooks announce into steps where another thread could notice, and
 * keeps real memory in step with the events. Real memory holds each variable's latest value, and a
 * read that sees an older one gets it from its hook. An undo log puts static state back after each
 * execution.
 */
@NullMarked
package dev.lockfree.verify.explore.heap;

import org.jspecify.annotations.NullMarked;
