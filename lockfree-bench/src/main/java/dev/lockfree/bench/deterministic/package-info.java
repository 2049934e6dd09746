/** The cost of determinism, beside the same programs on ordinary threads and locks. */
@NullMarked
package dev.lockfree.bench.deterministic;

import org.jspecify.annotations.NullMarked;
