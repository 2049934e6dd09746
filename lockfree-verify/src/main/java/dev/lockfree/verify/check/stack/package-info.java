/**
 * Stacks: the monitor of Lee and Mathur (arXiv 2410.04581), and for values that repeat a sweep over
 * sets of stacks, in turns with a matching on a graph-structured stack as in Tomita's parser.
 */
@NullMarked
package dev.lockfree.verify.check.stack;

import org.jspecify.annotations.NullMarked;
