package dev.lockfree.verify.explore.sync;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Variable;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.heap.Initialization;
import dev.lockfree.verify.explore.heap.InitializerLog;
import dev.lockfree.verify.explore.heap.UndoLog;
import dev.lockfree.verify.explore.schedule.Modes;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadIdentity;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.ClassInitializer;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Class initialisation. An initialiser normally runs once, outside any execution and on statics as
 * they first were. That would be wrong for one that reads what executions write, fails, waits,
 * starts a thread, makes foreign state that executions change, or is part of a cycle. Such a class
 * is initialised again in each execution, by the protocol of JLS 12.4.2.
 */
public final class ClassInitialization implements Machine.Classes {
  private static final String DONE = "done";
  private static final String FAILED = "failed";

  /** Takes a class that nobody has initialised, and waits while another thread does that. */
  private record Claim(ThreadIdentity self) implements Transition {
    @Override
    public boolean allows(@Nullable Object state) {
      return !(state instanceof ThreadIdentity) || state == self;
    }

    @Override
    public Object apply(@Nullable Object state) {
      return state == null ? self : state;
    }

    @Override
    public String verb() {
      return "initialise";
    }

    @Override
    public List<Thread> holders(@Nullable Object state) {
      return state instanceof ThreadIdentity other ? List.of(other.thread) : List.of();
    }
  }

  private final boolean isProgram;
  private final SyncVariables variables;
  private final ThreadTable threads;
  private final Waits waits;
  private final Identities identities;
  private final InitializerLog log;
  private final Heap heap;
  private final Modes modes;
  private final Termination termination;
  private final Assumptions assumptions;

  // Of the outermost initialiser that is running.
  private final List<Initialization> cyclic = new ArrayList<>(0);
  private Modes.Mode suspended = Modes.Mode.ALONE;
  private @Nullable ThreadIdentity suspendedIdentity;
  private long time;
  private boolean abandoned;
  private boolean disturbed;

  public ClassInitialization(
      Settings settings,
      WaitParts parts,
      Identities identities,
      InitializerLog log,
      Heap heap,
      Modes modes,
      Termination termination,
      Assumptions assumptions) {
    this.isProgram = settings.awaitsThreads();
    this.variables = parts.variables();
    this.threads = parts.threads();
    this.waits = parts.waits();
    this.identities = identities;
    this.log = log;
    this.heap = heap;
    this.modes = modes;
    this.termination = termination;
    this.assumptions = assumptions;
  }

  /** The clock of an initialiser that runs once. It may wait for that, or time something. */
  public long readClock() {
    time += VirtualClock.TICK_NANOS;
    return VirtualClock.START - 100 * VirtualClock.TICK_NANOS + time;
  }

  @Override
  public void use(ClassInitializer initializer, Site site) {
    initializer.note =
        initializer.note != null ? initializer.note : new Initialization(initializer);
    Initialization state = (Initialization) initializer.note;
    if (state.status() != Initialization.Status.DONE || !log.running().isEmpty()) {
      initialize(state, initializer, site);
    }
    if (!state.assumed().isEmpty() && state.status() == Initialization.Status.DONE) {
      for (Assumptions.Met meeting : state.assumed()) {
        if (log.running().isEmpty()) {
          assumptions.add(meeting);
        } else {
          log.innermost().assume(meeting);
        }
      }
    }
  }

  private void initialize(Initialization state, ClassInitializer initializer, Site site) {
    termination.abortIfOver();
    List<Initialization> running = log.running();
    if (!running.isEmpty() && log.innermost() != state) {
      state.usedBy(log.innermost());
    }
    switch (state.status()) {
      case NEW -> runOnce(state, site);
      case RUNNING -> {
        if (log.innermost() != state) {
          cyclic.addAll(running.subList(running.indexOf(state), running.size()));
        }
      }
      case FAILED -> throw unusable(initializer, state.failure());
      case REPEATED -> {
        if (running.isEmpty()) {
          runInExecution(initializer, site);
        } else if (running.stream().allMatch(InitializerLog::isRepeatable)) {
          throw repeatRunning(site);
        } else {
          disturbed = true;
          runOnce(state, site);
        }
      }
      case DONE -> {}
    }
  }

  private static Error unusable(ClassInitializer initializer, @Nullable Throwable cause) {
    Error error =
        new NoClassDefFoundError("Could not initialize class " + initializer.type.getName());
    error.initCause(cause);
    return error;
  }

  /** Runs the superclass's initialiser and then the class's own, and returns what they threw. */
  private @Nullable Error run(ClassInitializer initializer, Site site) {
    try {
      if (initializer.parent != null) {
        use(initializer.parent, site);
      }
    } catch (Error e) {
      return e;
    }
    return initializer.run();
  }

  private void runOnce(Initialization state, Site site) {
    push(state);
    Error thrown = run(requireNonNull(state.initializer), site);
    boolean repeats = abandoned || (thrown != null && log.running().size() == 1);
    if (repeats) {
      state.abandon();
    } else {
      state.finish(thrown);
    }
    if (InitializerLog.mayBeOutOfOrder(state)) {
      state.assume(new Assumptions.Met(Assumption.Kind.INITIALIZERS, site, "", new Throwable()));
    }
    pop();
    if (repeats) {
      throw termination.restart();
    }
    termination.abortIfOver();
    if (thrown != null) {
      throw thrown;
    }
  }

  @Override
  public void enter() {
    push(new Initialization(null));
  }

  @Override
  public void exit() {
    pop();
  }

  private void push(Initialization state) {
    Modes.Mode previous = modes.enter(Modes.Mode.INITIALIZING);
    if (log.running().isEmpty()) {
      suspended = previous;
      suspendedIdentity = threads.self();
      threads.actAs(new ThreadIdentity(identities.ofScenarioThread(0).thread, 1, null));
      heap.endForeignView();
      heap.undoLog().hide();
      time = 0;
      abandoned = false;
      disturbed = false;
    }
    log.push(state);
  }

  private void pop() {
    disturbed |= log.pop().hasChangedOthers();
    if (log.running().isEmpty()) {
      resume();
    }
  }

  /** Goes back to the execution, unless what it has done so far no longer fits. */
  private void resume() {
    UndoLog undo = heap.undoLog();
    boolean stale = disturbed && !undo.variables().isEmpty();
    boolean anyRepeated = false;
    for (Variable written : undo.variables()) {
      anyRepeated |= log.repeatReaders(written);
    }
    // Threads can deadlock in a cycle only if a constructor has not been through it already.
    for (Initialization member : cyclic) {
      anyRepeated |=
          (threads.current().isInCall() || isProgram) && !isEnum(member) && log.repeat(member);
    }
    cyclic.clear();
    if (stale) {
      undo.clear();
    }
    undo.reveal();
    threads.actAs(requireNonNull(suspendedIdentity));
    modes.resume(suspended);
    if (anyRepeated) {
      termination.restart();
    } else if (stale) {
      termination.discard();
    }
  }

  /** The class of a constant with a body is in a cycle with its enum, but only that can use it. */
  private static boolean isEnum(Initialization state) {
    return state.initializer != null && Enum.class.isAssignableFrom(state.initializer.type);
  }

  /** The running initialisers do what can be done only in an execution, so they are abandoned. */
  public Error repeatRunning(Site site) {
    for (Initialization state : log.running()) {
      if (state.initializer == null) {
        heap.spoil();
        return termination.refuse(
            "waits or starts a thread while an interface is initialised", site);
      }
    }
    abandoned = true;
    return termination.restart();
  }

  private void runInExecution(ClassInitializer initializer, Site site) {
    Class<?> type = initializer.type;
    ThreadIdentity self = threads.self();
    Object state = variables.peek(type, SyncSlot.LIFE);
    if (state == self || (state == DONE && hasSynchronizedWith(type))) {
      return;
    }
    Wait wait = Wait.until("the initialisation of", type);
    waits.await(type, SyncSlot.LIFE, SyncVariables.ACQUIRE, new Claim(self), wait, site);
    state = variables.peek(type, SyncSlot.LIFE);
    if (state == self) {
      Error thrown = run(initializer, site);
      termination.abortIfOver();
      variables.publish(type, SyncSlot.LIFE, thrown == null ? DONE : FAILED, "", site);
      if (thrown != null) {
        throw thrown;
      }
    } else if (state == FAILED) {
      throw unusable(initializer, null);
    }
  }

  /** Whether the running thread is known to come after the end of a class's initialisation. */
  private boolean hasSynchronizedWith(Class<?> type) {
    Location location = heap.located(heap.state(type), SyncSlot.LIFE, 0);
    return location == null || location.latestOf(threads.current().id) != null;
  }
}
