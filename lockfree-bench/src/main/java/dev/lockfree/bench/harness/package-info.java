/**
 * Runs trials in interleaved forks, so that a machine that drifts affects all contestants alike
 * (Georges, Buytaert and Eeckhout, "Statistically Rigorous Java Performance Evaluation", 2007).
 */
@NullMarked
package dev.lockfree.bench.harness;

import org.jspecify.annotations.NullMarked;
