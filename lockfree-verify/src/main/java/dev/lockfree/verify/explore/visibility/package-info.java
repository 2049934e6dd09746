/**
 * How a step may turn out: which write a read sees, where a write lands, and whether a weak
 * compare-and-set fails. It looks only at the events so far, and asks package {@code memory}.
 */
@NullMarked
package dev.lockfree.verify.explore.visibility;

import org.jspecify.annotations.NullMarked;
