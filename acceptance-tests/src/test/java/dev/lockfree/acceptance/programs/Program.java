package dev.lockfree.acceptance.programs;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a class of this package whose {@code main} must print the same on every release and on this
 * tree, and exit with 0. It is compiled against the oldest release, and may use the JDK, the API
 * and this package. It runs in an empty folder, beside others, so it may not depend on its speed.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Program {
  /** Its standard output. If this is empty, the releases' output is the only measure. */
  String prints() default "";

  /** The first release that has the API that it uses. By default, the oldest. */
  String since() default "";

  /** The releases on which it is not run, because they do not print the right thing. */
  String[] except() default {};
}
