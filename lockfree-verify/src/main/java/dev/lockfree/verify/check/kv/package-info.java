/**
 * The strings of Porcupine's key-value workload. A read gives the order of the appends in it, as in
 * Kingsbury and Alvaro's Elle, which makes each key a register.
 */
@NullMarked
package dev.lockfree.verify.check.kv;

import org.jspecify.annotations.NullMarked;
