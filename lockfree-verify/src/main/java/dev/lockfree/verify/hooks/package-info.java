/**
 * What rewritten code calls, and the values that it shares with the runtime.
 *
 * <p>Each public static method of a class called {@code ...Hooks} is a hook. It finds the {@link
 * dev.lockfree.verify.hooks.Machine} through the {@link dev.lockfree.verify.hooks.Carrier} that it
 * runs on, and tells it what the code does and at which {@link dev.lockfree.verify.hooks.Site}.
 * Nothing here knows of scheduling or of how code is rewritten, and all that it needs of class
 * loading is {@link dev.lockfree.verify.hooks.Loader}.
 */
@NullMarked
package dev.lockfree.verify.hooks;

import org.jspecify.annotations.NullMarked;
