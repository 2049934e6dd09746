package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import org.jspecify.annotations.Nullable;

/**
 * Virtual time. The <em>timer</em> moves only when every thread is blocked or asleep, or a timeout
 * expires. A sleep may end before that, since other threads may be slow. It must then seem to have
 * lasted as long as it should, yet make nobody else's timeout expire.
 *
 * <p>In a program, the sleeper and the threads that hear from it are then ahead of the timer, by
 * {@link LocalClocks}. In a scenario the order of calls is observed too, so there users' code reads
 * the timer plus all the time that was slept ahead of it, and the JDK's code reads the timer.
 */
final class Time {
  /** The clock stops here, after some seventy years. */
  static final long END = 1L << 61;

  private static final long START = 1_000_000_000_000L;
  private static final long TICK_NANOS = 1_000_000;

  private final Engine engine;
  private long tick = TICK_NANOS;
  private long timer;
  private long initializerTime;
  private boolean read;
  private @Nullable LocalClocks clocks;

  Time(Engine engine) {
    this.engine = engine;
  }

  void beginExecution() {
    timer = 0;
    read = false;
    clocks = null;
  }

  void speedUp(boolean fast) {
    tick = fast ? 64 * TICK_NANOS + 1 : TICK_NANOS;
  }

  void beginInitializer() {
    initializerTime = 0;
  }

  /** The timer's value after so long. A wait beyond the clock's end never times out. */
  long deadline(long nanos) {
    if (nanos >= END) {
      return Machine.FOREVER;
    }
    now(); // So that the thread's own clock moves by as much.
    long from = base();
    return nanos >= END - from ? Machine.FOREVER : from + nanos;
  }

  private long now() {
    return clocks == null ? timer : clocks.now(engine.execution().current().id, timer);
  }

  private long base() {
    return clocks == null ? timer : clocks.base(engine.execution().current().id, timer);
  }

  /** A new thread begins no earlier than the running one's latest sleep ended. */
  void started(ControlledThread thread) {
    if (clocks != null) {
      clocks.sleepUntil(thread.id, base(), timer);
    }
  }

  void advanceTo(long deadline) {
    timer = Math.max(timer, deadline);
  }

  /**
   * Makes the clock that users' code reads agree with a sleep that has ended ahead of the timer.
   */
  void show(long deadline, Site site) {
    Execution run = engine.execution();
    if ((deadline > timer || clocks != null) && run.settings.awaitsThreads()) {
      clocks = clocks == null ? new LocalClocks(run.log.events()) : clocks;
      clocks.sleepUntil(run.current().id, deadline, timer);
    } else if (deadline > timer && engine.has(Refinement.CLOCK)) {
      add(deadline - timer, site);
    }
  }

  private long add(long nanos, Site site) {
    Transitions add = new Transitions(Transitions.Kind.ADD, nanos, "");
    return Transitions.count(
            engine.controls.apply(Heap.GLOBAL, Control.CLOCK, Controls.RELAXED, add, site))
        + nanos;
  }

  private long ahead() {
    return Transitions.count(engine.controls.peek(Heap.GLOBAL, Control.CLOCK));
  }

  boolean hasEnded() {
    return base() + ahead() >= END / 2;
  }

  long nanoTime(Site site) {
    Execution run = engine.execution();
    if (run.mode() == Execution.Mode.INITIALIZING) {
      initializerTime += TICK_NANOS; // It may wait for the clock, or time something.
      return START - 100 * TICK_NANOS + initializerTime;
    } else if (run.isSuspended()) {
      return START + now() + ahead();
    }
    run.current().progress.readClock();
    if (site.isJdk) {
      return START + base();
    }
    engine.require(Refinement.CLOCK);
    read = true;
    long ahead =
        run.settings.ticking()
            ? add(tick, site)
            : Transitions.count(
                engine.controls.apply(
                    Heap.GLOBAL, Control.CLOCK, Controls.RELAXED, Transitions.READ, site));
    return START + now() + ahead;
  }

  boolean wasSeenToPass() {
    return read && timer + ahead() > 0;
  }
}
