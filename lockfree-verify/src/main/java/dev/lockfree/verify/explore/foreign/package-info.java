/**
 * Accounts for what code that is not rewritten does to shared state, by steps taken on its behalf
 * before and after each call.
 */
@NullMarked
package dev.lockfree.verify.explore.foreign;

import org.jspecify.annotations.NullMarked;
