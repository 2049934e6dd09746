/** What a suite found, and its two renderings: text, and one self-contained HTML page. */
@NullMarked
package dev.lockfree.bench.report;

import org.jspecify.annotations.NullMarked;
