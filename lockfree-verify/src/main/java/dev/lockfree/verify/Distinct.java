package dev.lockfree.verify;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a parameter of an {@link Operation} a different argument in every call of a scenario. Use
 * it for elements that are only stored and returned: there are then far fewer scenarios, and a lost
 * or repeated element always shows.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface Distinct {}
