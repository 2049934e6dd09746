/** Building blocks for lock-free structures. */
@NullMarked
package dev.lockfree.memory;

import org.jspecify.annotations.NullMarked;
