/** Loads classes rewritten so that all they do to shared state goes through a {@link Machine}. */
@NullMarked
package dev.lockfree.verify.instrument;

import org.jspecify.annotations.NullMarked;
