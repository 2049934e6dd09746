package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.naming.Names;
import java.util.List;

/**
 * A small closed test: some state, a few actors, and an outcome. Its methods run inside executions,
 * and may call only the sandbox's code on shared state.
 */
public interface Litmus {
  /** The outcome of a race on an object that is not instrumented, of which no more is known. */
  String RACE = "DATA RACE";

  /** The class whose loader sees all that it is made of. */
  Class<?> type();

  /** The actors' names. */
  List<String> actors();

  /** Finds the sandbox's copies of the classes and methods that the rest will use. */
  void bind(Sandbox sandbox) throws ReflectiveOperationException;

  /** Makes fresh state, and returns it. Traces name variables from its first element. */
  Object[] setUp() throws ReflectiveOperationException;

  void act(int actor, Object[] state) throws ReflectiveOperationException;

  /** Names the outcome, once every actor has finished. */
  String outcome(Object[] state) throws ReflectiveOperationException;

  /** Names the outcome in which some actor never finishes. */
  default String stuck() {
    return "STUCK";
  }

  /** Names the outcome in which something was thrown. */
  default String threw(Throwable thrown) {
    return "threw " + Names.original(thrown.getClass().getName());
  }
}
