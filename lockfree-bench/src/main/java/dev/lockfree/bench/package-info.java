/** The {@code bench} command: picks suites, runs them and writes the report. */
@NullMarked
package dev.lockfree.bench;

import org.jspecify.annotations.NullMarked;
