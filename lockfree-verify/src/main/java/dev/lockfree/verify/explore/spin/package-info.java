/**
 * Loops that only wait. One that comes back to the same state is a wait, as in GenMC
 * (Kokologiannakis, Ren and Vafeiadis, FMCAD 2021): its thread is enabled again once another round
 * could go differently.
 */
@NullMarked
package dev.lockfree.verify.explore.spin;

import org.jspecify.annotations.NullMarked;
