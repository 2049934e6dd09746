/**
 * Sequential specifications: what one object does when its calls come one at a time.
 *
 * <p>A model is a pure step function, as in Knossos and Porcupine. {@link
 * dev.lockfree.verify.model.Models} has the built-in ones.
 */
@NullMarked
package dev.lockfree.verify.model;

import org.jspecify.annotations.NullMarked;
