package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.schedule.Timeouts;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import java.util.List;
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
public final class VirtualClock {
  /** The first reading. */
  static final long START = 1_000_000_000_000L;

  static final long TICK_NANOS = 1_000_000;

  /** The clock stops here, after some seventy years. */
  private static final long END = BasicTransition.MAX_COUNT;

  private final Settings settings;
  private final ThreadTable threads;
  private final Timeouts timeouts;
  private final EventLog log;
  private final SyncVariables variables;
  private final Precision precision;
  private final Termination termination;
  private long tick = TICK_NANOS;
  private boolean read;
  private @Nullable LocalClocks clocks;
  private int jumpingThread = -1;
  private int jumpPosition;

  public VirtualClock(
      Settings settings,
      ThreadTable threads,
      Timeouts timeouts,
      EventLog log,
      SyncVariables variables,
      Precision precision,
      Termination termination) {
    this.settings = settings;
    this.threads = threads;
    this.timeouts = timeouts;
    this.log = log;
    this.variables = variables;
    this.precision = precision;
    this.termination = termination;
  }

  /** Makes a ticking clock run much faster, to bring out results that depend on it. */
  public void speedUp() {
    tick = 64 * TICK_NANOS + 1;
  }

  /** Has one thread find the clock years ahead, once there is an event at some position. */
  public void jumpAfter(int thread, int position) {
    jumpingThread = thread;
    jumpPosition = position;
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
    return clocks == null ? timeouts.timer() : clocks.now(threads.current().id, timeouts.timer());
  }

  private long base() {
    return clocks == null ? timeouts.timer() : clocks.base(threads.current().id, timeouts.timer());
  }

  /** Moves the timer on from where the running thread has it. */
  public void advance(long nanos) {
    timeouts.advanceTo(deadline(nanos));
  }

  /** A new thread begins no earlier than the running one's latest sleep ended. */
  void started(ControlledThread thread) {
    if (clocks != null) {
      clocks.sleepUntil(thread.id, base(), timeouts.timer());
    }
  }

  /** Makes the clock that users' code reads agree with a sleep that may have ended early. */
  void sleptUntil(long deadline, Site site) {
    long timer = timeouts.timer();
    if ((deadline > timer || clocks != null) && settings.awaitsThreads()) {
      clocks = clocks == null ? new LocalClocks(log.events()) : clocks;
      clocks.sleepUntil(threads.current().id, deadline, timer);
    } else if (deadline > timer && precision.has(Detail.CLOCK)) {
      variables.add(Heap.GLOBAL, SyncSlot.CLOCK, deadline - timer, site);
    }
  }

  /** How often time has passed because every thread was waiting. */
  int idleExpiries() {
    return timeouts.idleExpiries();
  }

  /**
   * Whether a round of a loop would go the same way however late it is. A condition's own code goes
   * round without parking only once its time is over, until the signalling thread has queued it.
   */
  public boolean isReadInVain(Site loop, List<Event> round) {
    return loop.isJdk
        && loop.className.endsWith("ConditionObject")
        && !settings.coarseWaits()
        && !round.isEmpty()
        && round.stream().allMatch(event -> event.isAccess() && event.step.waiting() == null);
  }

  private long ahead() {
    return BasicTransition.count(variables.peek(Heap.GLOBAL, SyncSlot.CLOCK));
  }

  public boolean hasEnded() {
    return base() + ahead() >= END / 2;
  }

  /** What users' code would read, with no step. */
  public long peek() {
    return START + now() + ahead();
  }

  long read(Site site) {
    threads.current().activity.readClock();
    if (site.isJdk) {
      return START + base();
    }
    termination.require(Detail.CLOCK);
    read = true;
    long step = settings.ticking() ? tick : 0;
    Transition reading = settings.ticking() ? BasicTransition.add(tick) : BasicTransition.READ;
    long ahead =
        BasicTransition.count(
            variables.apply(Heap.GLOBAL, SyncSlot.CLOCK, SyncVariables.RELAXED, reading, site));
    boolean jumps = threads.current().id == jumpingThread && log.events().size() > jumpPosition;
    return START + now() + ahead + step + (jumps ? END / 8 : 0);
  }

  /** Whether users' code read the clock, and the clock moved. */
  public boolean wasSeenToPass() {
    return read && timeouts.timer() + ahead() > 0;
  }
}
