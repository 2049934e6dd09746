/**
 * Runs jcstress tests, unchanged, in the explorer. jcstress is under the GPL, so its annotations
 * are read by name and nothing here links to it.
 */
@NullMarked
package dev.lockfree.verify.jcstress;

import org.jspecify.annotations.NullMarked;
