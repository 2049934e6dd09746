package dev.lockfree.verify;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Gives the arguments for a parameter of an {@link Operation}. Every one of them is tried. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface Values {
  /**
   * The arguments as text, such as {@code {"0", "16", "32"}}.
   *
   * @return literals of the parameter's type: a primitive, its box, a string or an enum
   */
  String[] value() default {};

  /**
   * For other types, a static method of the class that returns the arguments as a list or an array.
   * They must not be null, and operations must not change them.
   *
   * @return the method's name
   */
  String from() default "";
}
