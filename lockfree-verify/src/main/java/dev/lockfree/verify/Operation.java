package dev.lockfree.verify;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks an instance method as one of the calls that {@link Verifier} makes. Inherited operations
 * count.
 *
 * <p>What it returns is compared by value, and an exception is a result like any other. Arguments
 * are generated for primitives, their boxes, strings and enums: whole numbers come from 0 to 8,
 * mostly 1 and 2, so that keys collide. {@link Values} and {@link Distinct} choose others.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Operation {
  /**
   * Ties the operation to one thread. Operations that give the same name, such as {@code
   * "consumer"}, are never called by two threads at once.
   *
   * @return the thread's name, or nothing if any thread may make the call
   */
  String thread() default "";
}
