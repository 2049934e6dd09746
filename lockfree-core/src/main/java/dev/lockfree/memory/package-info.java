/**
 * Parts for building lock-free structures: a pool of nodes, and two cures for the ABA problem, in
 * which a compare-and-set succeeds on a value that changed and changed back.
 */
@NullMarked
package dev.lockfree.memory;

import org.jspecify.annotations.NullMarked;
