package dev.lockfree.verify.explore;

import dev.lockfree.verify.hooks.ClassHooks;
import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.subject.BadSubjectException;
import dev.lockfree.verify.subject.Recipe;

/** Turns a recipe for an instance into one for its copy. It must be used inside an execution. */
record IntoSandbox(Sandbox sandbox) implements Recipe.Translator {
  @Override
  public Class<?> type(Class<?> original) throws ReflectiveOperationException {
    return sandbox.load(original);
  }

  @Override
  public Object value(Object original) throws ReflectiveOperationException {
    if (original instanceof Enum<?> constant) {
      return ClassHooks.enumConstant(type(constant.getDeclaringClass()), constant.name());
    }
    Object copy = Transfer.copy(sandbox, original);
    if (copy == null) {
      throw BadSubjectException.beyondEngine(
          "its supplier must be a lambda or a constructor reference that captures only numbers and strings");
    }
    return copy;
  }
}
