package dev.lockfree.verify.explore;

import dev.lockfree.verify.scenario.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * What the exploration of a program found.
 *
 * @param cause the exception that a thread ended with, as an object of the caller's own classes
 * @param output what the failing execution printed
 */
public record ProgramResult(Outcome outcome, @Nullable Throwable cause, String output) {
  ProgramResult(Outcome outcome) {
    this(outcome, null, "");
  }
}
