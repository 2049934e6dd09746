/**
 * A subject for every core structure, and the specimens: classes broken on purpose, to show and to
 * test that the verifier finds faults.
 */
@NullMarked
package dev.lockfree.verify.catalog;

import org.jspecify.annotations.NullMarked;
