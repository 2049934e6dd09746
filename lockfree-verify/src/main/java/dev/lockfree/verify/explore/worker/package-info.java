/**
 * Joins the parts: builds them for each execution, gives each mode its implementation of the hooks,
 * and runs the execution on real threads.
 */
@NullMarked
package dev.lockfree.verify.explore.worker;

import org.jspecify.annotations.NullMarked;
