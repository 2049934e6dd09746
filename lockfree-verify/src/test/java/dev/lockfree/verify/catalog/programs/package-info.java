/**
 * Programs broken on purpose, each with a fixed twin. They follow the patterns that Lu, Park, Seo
 * and Zhou found in real bugs ("Learning from Mistakes", ASPLOS 2008): atomicity violations on one
 * variable and on several, order violations, and deadlocks.
 *
 * <p>{@code lockfree-bench} compiles this folder too, so it may use nothing else of the tests.
 */
@NullMarked
package dev.lockfree.verify.catalog.programs;

import org.jspecify.annotations.NullMarked;
