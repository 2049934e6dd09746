/**
 * Ticks deterministic clocks without calls of {@code tick}. Kendo counts retired stores in
 * hardware, and interrupts after each chunk of them; this counts the stores of bytecode instead.
 */
@NullMarked
package dev.lockfree.agent;

import org.jspecify.annotations.NullMarked;
