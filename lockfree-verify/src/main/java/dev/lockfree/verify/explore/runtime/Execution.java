package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.HappensBefore;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.hooks.Abort;
import dev.lockfree.verify.hooks.Access;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of a program: it takes the steps of its threads, one at a time. */
public final class Execution {
  public static final int MAX_THREADS = 1000;
  private static final int MAX_EVENTS = 1_000_000;

  /** How code that is running reaches memory. */
  enum Mode {
    /** There is no other thread, so it acts directly and nothing is recorded. */
    ALONE,
    RECORDING,
    /** A static initialiser runs once for all executions. */
    INITIALIZING,
    /** An invariant or a result is looked at, as one instant. */
    OBSERVING,
    OVER
  }

  public final Settings settings;
  public final EventLog log;
  public final Termination termination = new Termination();
  final Steps steps = new Steps(this);
  final @Nullable WeakMemory weak;

  private final Engine engine;
  private final Strategy strategy;
  private final Scheduler scheduler;
  private final List<Stall> stalls = new ArrayList<>();
  private final ByteArrayOutputStream output = new ByteArrayOutputStream(0);
  private ControlledThread current;
  private Mode mode = Mode.ALONE;
  private boolean over;
  private boolean discarded;
  private boolean incomplete;
  private int firstRecorded;
  private @Nullable RuntimeException failure;

  Execution(Engine engine, Strategy strategy, Settings settings, Identity main, Runnable body) {
    this.engine = engine;
    this.strategy = strategy;
    this.settings = settings;
    this.log = new EventLog(settings.isWeak(), settings.lockFree() && !settings.isWeak());
    this.weak = settings.isWeak() ? new WeakMemory(this, engine.heap) : null;
    this.current = new ControlledThread(0, main, null, List.of(), body);
    this.scheduler = new Scheduler(this, engine.heap, current);
  }

  // What strategies and detectors ask.

  public Scheduler scheduler() {
    return scheduler;
  }

  /** The thread that is running, or that ran last. */
  public ControlledThread current() {
    return current;
  }

  /** Whether some behaviour near this execution is covered by none. */
  public boolean isIncomplete() {
    return incomplete;
  }

  /** Each moment at which a thread could not go on by itself, if lock-freedom is being checked. */
  public List<Stall> stalls() {
    return stalls;
  }

  /** What the code printed, if this execution was traced. */
  public String output() {
    return output.toString(StandardCharsets.UTF_8);
  }

  /** Happens-before as the memory model has it; null under sequential consistency. */
  public @Nullable HappensBefore weakOrder() {
    return weak == null ? null : weak.order;
  }

  /** The changes of {@link Engine#lessons} so far. */
  public long lessons() {
    return engine.lessons();
  }

  /** What a step conflicts with, or null if it commutes with everything. */
  public Location.@Nullable Conflicts conflictsOf(Step step) {
    return step.location() != null ? step.at().conflicts : engine.observer.conflictsOf(step);
  }

  /**
   * The choices open to a step, the plainest first.
   *
   * @param since under a weak model, the position before which it may not read, or 0
   */
  public int[] options(Step step, int since) {
    return Choices.options(this, step, since);
  }

  // What the code that drives a program asks.

  /** Takes a step that only marks a moment, and returns it; or null if nothing is recorded. */
  private @Nullable Event mark(Step.Type type) {
    return isRecording() ? take(steps.marker(type), null) : null;
  }

  public @Nullable Event beginCall() {
    current.inCall = true;
    current.progress.beginCall();
    return mark(Step.Type.BEGIN);
  }

  public @Nullable Event endCall() {
    current.inCall = false;
    return mark(Step.Type.END);
  }

  /** From now on the running thread appears to the code as another. */
  public void actAs(Identity identity) {
    current.identity = identity;
  }

  /** The program's body has returned, so daemons and idle workers need not finish. */
  public void finishBody() {
    scheduler.finishBody();
  }

  /** Ends the execution here. */
  public Abort stop() {
    over = true;
    mode = Mode.OVER;
    return Abort.INSTANCE;
  }

  /** Ends the execution with an exception for whoever started it. */
  public Abort fail(RuntimeException cause) {
    failure = failure == null && (!over || mode == Mode.INITIALIZING) ? cause : failure;
    return stop();
  }

  public void abortIfOver() {
    if (mode == Mode.OVER) {
      throw Abort.INSTANCE;
    }
  }

  // What the rest of the runtime asks.

  Mode mode() {
    return mode;
  }

  /** Whether steps are to be taken. Throws if the execution is over. */
  boolean isRecording() {
    abortIfOver();
    return mode == Mode.RECORDING;
  }

  /** Whether the code runs outside the execution. Throws if the execution is over. */
  boolean isSuspended() {
    abortIfOver();
    return mode == Mode.INITIALIZING || mode == Mode.OBSERVING;
  }

  /** Returns the mode to give to {@link #resume}. */
  Mode suspend(Mode other) {
    Mode previous = mode;
    mode = other;
    return previous;
  }

  void resume(Mode previous) {
    mode = over && previous != Mode.INITIALIZING ? Mode.OVER : previous;
  }

  /**
   * While a thread is alone, the present values become the initial ones, and recording may change.
   */
  void restart(Mode next) {
    engine.heap.forgetLocations();
    engine.observer.forgetConflicts();
    firstRecorded = log.events().size();
    mode = next;
  }

  int firstRecorded() {
    return firstRecorded;
  }

  void markIncomplete() {
    incomplete = true;
  }

  /** A stale value that the pool's own code might have read was left out. */
  void trustForkJoinPool() {
    markIncomplete();
    engine.noteTrustInForkJoinPool();
  }

  Abort discard() {
    discarded = true;
    return stop();
  }

  boolean isDiscarded() {
    return discarded;
  }

  void throwFailure() {
    if (failure != null) {
      throw failure;
    }
  }

  Abort endInCycle(int start) {
    termination.cycleFrom(start);
    incomplete = true;
    return stop();
  }

  Abort endUncaught(Throwable thrown) {
    termination.thrownBy(current, thrown);
    return stop();
  }

  void print(byte[] bytes, int offset, int length) {
    if (settings.tracing() && !isSuspended()) {
      output.write(bytes, offset, length);
    }
  }

  /** Adds a thread, whose first event will follow the running thread's latest. */
  ControlledThread fork(
      Identity identity,
      @Nullable ControlledThread parent,
      List<ControlledThread> predecessors,
      Runnable body) {
    ControlledThread thread =
        new ControlledThread(scheduler.threads().size(), identity, parent, predecessors, body);
    thread.after = VectorClock.after(VectorClock.ZERO, log.last(current.id));
    thread.step = Steps.start(thread);
    scheduler.add(thread);
    return thread;
  }

  /** Takes the step of going round a loop again, once the strategy picks it. */
  void resume(Iteration iteration) {
    Step step = steps.marker(Step.Type.RESUME, iteration.site(), null);
    current.iteration = iteration;
    if (iteration.holdsAfter(log)) {
      stall(null);
    }
    take(step, null);
  }

  /** Waits until the strategy picks this step of the running thread, and takes it. */
  Event take(Step step, @Nullable Wait wait) {
    ControlledThread self = current;
    engine.heap.restore();
    self.step = step;
    self.wait = wait;
    if (wait != null) {
      scheduler.beginWait(wait);
      if (step.blocks() && !wait.isTimed() && !step.isAllowed()) {
        stall(step.at().conflicts.lastWrite());
      }
    }
    ControlledThread next = choose();
    if (next != null && next != self) {
      current = next;
      engine.carriers.handOver(self, next);
    }
    abortIfOver();
    return perform(self);
  }

  /** Records a step that no other thread can notice yet, with no choice and no switch. */
  Event takeSilently(Step step) {
    return append(step, Event.SILENT, VectorClock.ZERO);
  }

  private void stall(@Nullable Event cause) {
    if (settings.lockFree() && weak == null) {
      int[] past =
          VectorClock.after(VectorClock.after(VectorClock.ZERO, log.last(current.id)), cause);
      stalls.add(Stall.of(current, past, engine));
    }
  }

  private @Nullable ControlledThread choose() {
    try {
      if (log.events().size() > MAX_EVENTS) {
        throw new GaveUp("an execution took over a million steps; does a thread loop for ever?");
      }
      engine.watchdog().check();
      scheduler.update();
      ControlledThread next = strategy.next(this);
      if (next == null) {
        termination.conclude(scheduler, engine);
        stop();
      }
      return next;
    } catch (RuntimeException e) {
      fail(e);
      return null;
    }
  }

  private Event perform(ControlledThread self) {
    try {
      Step step = self.step();
      int choice = strategy.choice(this, self);
      int[] after = scheduler.endWait(self, engine.time);
      self.step = null;
      self.wait = null;
      self.iteration = null;
      self.after = VectorClock.ZERO;
      Event before = step.location() == null ? null : step.at().latestOf(self.id);
      Event event = append(step, choice, after);
      if (step.access().kind() == Access.Kind.WEAK_COMPARE_AND_SET) {
        self.unlucky = event.failsSpuriously() ? step.site() : null;
      }
      self.progress.took(event, before);
      strategy.taken(this, event);
      return event;
    } catch (RuntimeException e) {
      throw fail(e); // Or else the code under test might take it for its own.
    }
  }

  private Event append(Step step, int choice, int[] after) {
    Event event =
        log.append(step, choice, after, step.location() == null ? conflictsOf(step) : null);
    if (event.writes && choice < 2) {
      engine.heap.write(event.at(), event.written);
    }
    if (weak != null) {
      weak.taken(event);
    }
    return event;
  }

  /** Runs a thread on the calling carrier. Returns the next one to run, or to unwind. */
  @Nullable ControlledThread run(ControlledThread thread) {
    thread.started = true;
    try {
      if (thread.step != null) {
        perform(thread);
      }
      thread.body.run();
    } catch (Abort expected) {
      stop();
    } catch (RuntimeException | Error e) {
      fail(e instanceof RuntimeException known ? known : new IllegalStateException(e));
    }
    engine.heap.restore();
    thread.finished = true;
    thread.step = null;
    ControlledThread next = over ? null : choose();
    next = over ? scheduler.nextToUnwind() : next;
    current = next == null ? current : next;
    return next;
  }
}
