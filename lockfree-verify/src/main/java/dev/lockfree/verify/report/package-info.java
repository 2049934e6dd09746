/** Findings as people read them: text that fits a terminal, and pages that stand alone. */
@NullMarked
package dev.lockfree.verify.report;

import org.jspecify.annotations.NullMarked;
