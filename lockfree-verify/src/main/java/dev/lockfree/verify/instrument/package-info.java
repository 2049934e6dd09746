/**
 * Loads rewritten classes into a {@link dev.lockfree.verify.instrument.Sandbox}, and copies values
 * into it and out of it. Nothing here knows of scheduling.
 */
@NullMarked
package dev.lockfree.verify.instrument;

import org.jspecify.annotations.NullMarked;
