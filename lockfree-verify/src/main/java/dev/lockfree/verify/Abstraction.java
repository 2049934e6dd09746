package dev.lockfree.verify;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the abstraction function: an instance method without parameters that changes nothing and
 * returns the state of the {@linkplain SpecifiedBy model} that the representation stands for. After
 * every atomic step the explorer checks that some linearization of the history so far leaves the
 * model in that state.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Abstraction {}
