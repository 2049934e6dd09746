package dev.lockfree.verify.naming;

import java.lang.reflect.InvocationTargetException;

/**
 * Keeps the JVM's account of a null, as in {@code because "this.next" is null} (JEP 358).
 *
 * <p>The JVM names the instruction that a null came from, which in rewritten code would be a hook.
 * So the hook's result passes through a local variable that is named after the expression. Such a
 * name may hold no dot and no opening bracket, so two other characters stand for them until a
 * handler or a report is given the message.
 */
public final class NullMessages {
  private static final char DOT = '\u2024';
  private static final char BRACKET = '\u2045';

  private NullMessages() {}

  /** Returns the name for a local variable that holds an expression's value. */
  public static String variableName(String expression) {
    return expression.replace('.', DOT).replace('[', BRACKET);
  }

  /** Returns a message as it would have been without rewriting. */
  public static String restore(String message) {
    return message.contains("\" is null")
        ? message.replace(DOT, '.').replace(BRACKET, '[')
        : message;
  }

  /** Returns the exception, or one like it if the message that the JVM wrote needs restoring. */
  public static Throwable restore(Throwable thrown) {
    Throwable restored = thrown;
    if (thrown.getClass() == NullPointerException.class) {
      String message = thrown.getMessage();
      if (message != null && !restore(message).equals(message)) {
        restored = new NullPointerException(restore(message));
      }
    } else if (thrown.getClass() == InvocationTargetException.class) {
      Throwable cause = thrown.getCause();
      Throwable restoredCause = cause == null ? null : restore(cause);
      if (restoredCause != cause) {
        restored = new InvocationTargetException(restoredCause);
      }
    }
    if (restored != thrown) {
      restored.setStackTrace(thrown.getStackTrace());
    }
    return restored;
  }
}
