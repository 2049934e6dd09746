/**
 * The values that the explorer's parts pass to each other.
 *
 * <p>A thread asks for a {@link dev.lockfree.verify.explore.event.Step}, and a strategy makes a
 * {@link dev.lockfree.verify.explore.event.Choice}. The {@link
 * dev.lockfree.verify.explore.event.EventLog} then holds an event that says what the step found,
 * what it depends on and what it races with. Dependence is kept as vector clocks (Mattern, 1989).
 * When no step is left, the result is an {@link dev.lockfree.verify.explore.event.Execution}.
 *
 * <p>Whatever leaves a behaviour out says so, and where, to the {@link
 * dev.lockfree.verify.explore.event.Assumptions}.
 */
@NullMarked
package dev.lockfree.verify.explore.event;

import org.jspecify.annotations.NullMarked;
