package dev.lockfree.verify;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a representation invariant: an instance method without parameters that changes nothing, and
 * fails by returning false or by throwing. The explorer calls it after every atomic step, so it
 * must hold in the middle of operations too. Stress mode calls it only when no call is in flight.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Invariant {}
