package dev.lockfree.verify.explore.schedule;

import dev.lockfree.verify.hooks.Machine;

/** Says which implementation of the hooks the running code gets. */
public final class Modes {
  /** How running code reaches memory and the other threads. */
  public enum Mode {
    /** There is no other thread, so it acts directly and nothing is recorded. */
    ALONE,
    RECORDING,
    /** A static initialiser runs once for all executions. */
    INITIALIZING,
    /** An invariant or a result is looked at, as one instant. */
    INSPECTING,
    /** The execution is over, and its threads unwind. */
    OVER
  }

  public static final int COUNT = Mode.values().length;

  private final Carriers carriers;
  private final Machine[] machines = new Machine[COUNT];
  private Mode current = Mode.ALONE;
  private boolean ended;

  public Modes(Carriers carriers) {
    this.carriers = carriers;
  }

  /** To be called for each mode, before any is entered. */
  public void bind(Mode mode, Machine machine) {
    machines[mode.ordinal()] = machine;
  }

  public Mode current() {
    return current;
  }

  public Machine machine() {
    return machines[current.ordinal()];
  }

  /** Returns the mode that it leaves. */
  public Mode enter(Mode next) {
    Mode previous = current;
    current = next;
    carriers.use(machines[next.ordinal()]);
    return previous;
  }

  /**
   * Goes back to a mode that was left. An initialiser must finish even if the execution is over.
   */
  public void resume(Mode previous) {
    enter(ended && previous != Mode.INITIALIZING ? Mode.OVER : previous);
  }

  void end() {
    ended = true;
    enter(Mode.OVER);
  }

  boolean isOver() {
    return current == Mode.OVER;
  }
}
