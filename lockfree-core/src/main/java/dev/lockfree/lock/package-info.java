/** A mutual-exclusion lock, for the state that no lock-free structure fits. */
@NullMarked
package dev.lockfree.lock;

import org.jspecify.annotations.NullMarked;
