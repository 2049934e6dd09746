/**
 * Memory models, each a predicate on execution graphs in the style of Alglave, Maranget and
 * Tautschnig, "Herding cats" (TOPLAS 2014).
 */
@NullMarked
package dev.lockfree.verify.memory;

import org.jspecify.annotations.NullMarked;
