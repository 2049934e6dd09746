/**
 * Lock-free stacks after Treiber, "Systems Programming: Coping with Parallelism" (IBM, 1986). They
 * differ in how they prevent ABA. Pick {@link dev.lockfree.stack.TreiberStack} unless you must not
 * allocate.
 */
@NullMarked
package dev.lockfree.stack;

import org.jspecify.annotations.NullMarked;
