package dev.lockfree.verify;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a check that runs last in every execution, when no call is in flight: an instance method
 * without parameters that fails by returning false or by throwing. It may change the instance, for
 * example to count the nodes of a pool and so find a leak.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface AtRest {}
