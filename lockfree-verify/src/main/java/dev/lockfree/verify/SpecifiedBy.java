package dev.lockfree.verify;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Says what a class's operations should do, where the class run on one thread is not enough. */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface SpecifiedBy {
  /**
   * The specification, which needs a constructor without parameters.
   *
   * @return a {@link dev.lockfree.verify.model.Model}, or a reference class: any sequential class
   *     with a method of the same name and parameters for each operation
   */
  Class<?> value();
}
