/**
 * Runs scenarios on real threads, very many times. It finds only what this hardware and this JIT
 * compiler happen to do, but it runs any code as it is.
 */
@NullMarked
package dev.lockfree.verify.stress;

import org.jspecify.annotations.NullMarked;
