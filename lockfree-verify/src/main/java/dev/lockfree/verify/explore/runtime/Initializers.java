package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.ClassInitializer;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Class initialisation. An initialiser normally runs once, outside any execution and on statics as
 * they first were. That would be wrong for one that reads what executions write, fails, waits,
 * starts a thread, makes foreign state that executions change, or is part of a cycle. Such a class
 * is initialised again in each execution, by the protocol of JLS 12.4.2.
 */
final class Initializers implements Machine.Classes {
  /** One that makes more accesses is repeated only if it cannot be run otherwise. */
  private static final int MAX_REPEATED_ACCESSES = 5000;

  private static final String DONE = "done";
  private static final String FAILED = "failed";

  private final Engine engine;
  private final List<Initialization> running = new ArrayList<>();
  private final Set<Initialization> cyclic = new LinkedHashSet<>();
  private final Set<Initialization> toRepeat = new LinkedHashSet<>();
  private Execution.Mode suspended = Execution.Mode.ALONE;
  private @Nullable Identity identity;
  private boolean abandoned;
  private boolean disturbed;

  Initializers(Engine engine) {
    this.engine = engine;
  }

  /** The thread that a running initialiser sees as its own. */
  Identity identity() {
    return requireNonNull(identity);
  }

  private Initialization innermost() {
    return running.get(running.size() - 1);
  }

  @Override
  public void use(ClassInitializer initializer, Site site) {
    initializer.note =
        initializer.note != null ? initializer.note : new Initialization(initializer);
    Initialization state = (Initialization) initializer.note;
    if (state.status == Initialization.Status.DONE && running.isEmpty()) {
      return;
    }
    engine.execution().abortIfOver();
    if (!running.isEmpty() && innermost() != state) {
      state.users.add(innermost());
    }
    switch (state.status) {
      case NEW -> runOnce(state, site);
      case RUNNING -> {
        if (innermost() != state) {
          cyclic.addAll(running.subList(running.indexOf(state), running.size()));
        }
      }
      case FAILED -> throw unusable(initializer, state.failure);
      case REPEATED -> {
        if (running.isEmpty()) {
          runInExecution(initializer, site);
        } else if (running.stream().allMatch(Initializers::isRepeatable)) {
          throw repeatRunning(site);
        } else {
          disturbed = true;
          runOnce(state, site);
        }
      }
      default -> {}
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
    boolean repeats = abandoned || (thrown != null && running.size() == 1);
    if (repeats) {
      state.writes.rollBack();
    }
    state.failure = thrown;
    state.status =
        repeats
            ? Initialization.Status.REPEATED
            : thrown != null ? Initialization.Status.FAILED : Initialization.Status.DONE;
    pop();
    if (repeats) {
      throw engine.learn();
    }
    engine.execution().abortIfOver();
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
    Execution run = engine.execution();
    if (running.isEmpty()) {
      suspended = run.mode();
      engine.heap.restore();
      engine.heap.undoLog().hide();
      engine.time.beginInitializer();
      identity = new Identity(engine.identities.ofScenarioThread(0).thread, 1, null);
      abandoned = false;
      disturbed = false;
    }
    run.suspend(Execution.Mode.INITIALIZING);
    state.status = Initialization.Status.RUNNING;
    state.left = null;
    running.add(state);
  }

  private void pop() {
    Initialization state = running.remove(running.size() - 1);
    state.status = state.initializer == null ? Initialization.Status.DONE : state.status;
    disturbed |= state.changedOthers;
    state.left = new ArrayList<>();
    for (Variable written : state.writes.variables()) {
      state.left.add(written.get());
      state.reads.remove(
          written); // It takes a number from a counter, which is as good at any time.
    }
    if (isRepeatable(state)) {
      for (Variable read : state.reads) {
        engine.heap.initializerReads.computeIfAbsent(read, unused -> new ArrayList<>()).add(state);
      }
    }
    state.reads.clear();
    if (running.isEmpty()) {
      resume();
    } else {
      innermost().accesses += state.accesses;
    }
  }

  /** Goes back to the execution, unless what it has done so far no longer fits. */
  private void resume() {
    Execution run = engine.execution();
    UndoLog undo = engine.heap.undoLog();
    boolean stale = disturbed && !undo.variables().isEmpty();
    boolean learnt = false;
    for (Variable written : undo.variables()) {
      learnt |= repeatReaders(written);
    }
    // Threads can deadlock in a cycle only if a constructor has not been through it already.
    for (Initialization member : cyclic) {
      learnt |=
          (run.current().inCall || run.settings.awaitsThreads())
              && !isEnum(member)
              && repeat(member);
    }
    cyclic.clear();
    if (stale) {
      undo.clear();
    }
    undo.reveal();
    run.resume(suspended);
    if (learnt) {
      engine.learn();
    } else if (stale) {
      run.discard();
    }
  }

  void read(@Nullable Object target, Slot slot, int index, Access access) {
    Initialization state = innermost();
    Shadow shadow = target == null ? null : engine.heap.find(target);
    Initialization origin = shadow == null ? null : shadow.origin;
    if (origin != null && origin != state && origin.changedOthers) {
      origin.users.add(state); // It may have found the object where its maker registered it.
    }
    if (++state.accesses <= MAX_REPEATED_ACCESSES
        && access.kind() != Access.Kind.SET
        && state.initializer != null
        && !slot.isFinal()
        && belongsToAnother(state, target, slot)) {
      state.reads.add(new Variable(target, slot, index));
    }
  }

  void write(@Nullable Object target, Slot slot, int index, @Nullable Object value) {
    Initialization state = innermost();
    boolean foreign = belongsToAnother(state, target, slot);
    if (state.initializer != null && (foreign || target == null)) {
      state.writes.add(target, slot, index);
    }
    state.changedOthers |= foreign;
    keep(slot.isPrimitive() ? null : value);
  }

  private boolean belongsToAnother(Initialization state, @Nullable Object target, Slot slot) {
    if (target == null) {
      return state.initializer != null
          && !slot.declaringClass().equals(state.initializer.type.getName());
    }
    Shadow shadow = engine.heap.find(target);
    return shadow != null && shadow.origin != null && shadow.origin != state;
  }

  /** Notes that the running initialiser has made or keeps an object. */
  void keep(@Nullable Object value) {
    engine.heap.persist(value, innermost());
  }

  /** An execution has written a variable. Initialisers that read it may then have run too early. */
  void overwritten(@Nullable Object target, Slot slot, int index) {
    Heap heap = engine.heap;
    if (!heap.initializerReads.isEmpty()
        && heap.isPersistent(target)
        && repeatReaders(new Variable(target, slot, index))) {
      throw engine.learn();
    }
  }

  /**
   * A monitor is about to be entered. One that both an initialiser and an execution take can
   * deadlock.
   */
  void locks(Object monitor) {
    Execution run = engine.execution();
    Variable lock = new Variable(monitor, Control.MONITOR, 0);
    if (run.mode() == Execution.Mode.INITIALIZING) {
      Initialization state = innermost();
      if (state.initializer != null
          && (monitor instanceof Class
              ? monitor != state.initializer.type
              : belongsToAnother(state, monitor, Control.MONITOR))) {
        state.reads.add(lock);
      }
    } else if (run.mode() == Execution.Mode.RECORDING
        && !engine.heap.initializerReads.isEmpty()
        && (monitor instanceof Class || engine.heap.isPersistent(monitor))
        && repeatReaders(lock)) {
      throw engine.learn();
    }
  }

  private boolean repeatReaders(Variable variable) {
    boolean any = false;
    for (Initialization reader :
        Objects.requireNonNullElse(
            engine.heap.initializerReads.remove(variable), List.<Initialization>of())) {
      any |= repeat(reader);
    }
    return any;
  }

  /** The class of a constant with a body is in a cycle with its enum, but only that can use it. */
  private static boolean isEnum(Initialization state) {
    return state.initializer != null && Enum.class.isAssignableFrom(state.initializer.type);
  }

  private static boolean isRepeatable(Initialization state) {
    return state.initializer != null
        && state.accesses <= MAX_REPEATED_ACCESSES
        && (!state.changedOthers || canBeUndone(state));
  }

  /** Whether nobody has written over what an initialiser wrote, as into a registry. */
  private static boolean canBeUndone(Initialization state) {
    List<Variable> written = state.writes.variables();
    for (int i = 0; state.left != null && i < written.size(); i++) {
      if (!written.get(i).slot().same(state.left.get(i), written.get(i).get())) {
        return false;
      }
    }
    return state.left != null;
  }

  /**
   * Has an initialiser, and all that used its class, repeated from the next execution on, if they
   * can be.
   */
  boolean repeat(Initialization state) {
    if (state.status != Initialization.Status.DONE || !isRepeatable(state)) {
      return false;
    }
    List<Initialization> all = new ArrayList<>(List.of(state));
    for (int i = 0; i < all.size(); i++) {
      for (Initialization user : all.get(i).users) {
        if (user.status == Initialization.Status.DONE && !all.contains(user)) {
          if (!isRepeatable(user)) {
            return false;
          }
          all.add(user);
        }
      }
    }
    toRepeat.addAll(all);
    return true;
  }

  /** To be called between executions. */
  void applyLessons() {
    for (Initialization state : toRepeat) {
      state.writes.rollBack();
      state.status = Initialization.Status.REPEATED;
    }
    toRepeat.clear();
  }

  /** The running initialisers do what can be done only in an execution, so they are abandoned. */
  Error repeatRunning(Site site) {
    for (Initialization state : running) {
      if (state.initializer == null) {
        return engine.environment.unsupported(
            "waits or starts a thread while an interface is initialised", site);
      }
    }
    abandoned = true;
    return engine.learn();
  }

  private void runInExecution(ClassInitializer initializer, Site site) {
    Execution run = engine.execution();
    Controls controls = engine.controls;
    Class<?> type = initializer.type;
    Identity self = run.current().identity;
    Object state = controls.peek(type, Control.LIFE);
    if (state == self || (state == DONE && !isNews(type))) {
      return;
    }
    Transitions claim = new Transitions(Transitions.Kind.CLAIM_ALONE, self, "initialise");
    Wait wait = new Wait("the initialisation of", type, false, Machine.FOREVER, false);
    controls.await(type, Control.LIFE, Controls.ACQUIRE, claim, wait, site);
    state = controls.peek(type, Control.LIFE);
    if (state == self) {
      Error thrown = run(initializer, site);
      run.abortIfOver();
      controls.publish(type, Control.LIFE, thrown == null ? DONE : FAILED, "", site);
      if (thrown != null) {
        throw thrown;
      }
    } else if (state == FAILED) {
      throw unusable(initializer, null);
    }
  }

  /** Whether the running thread has yet to synchronise with the end of a class's initialisation. */
  private boolean isNews(Class<?> type) {
    Location location = engine.heap.located(engine.heap.shadow(type), Control.LIFE, 0);
    return location != null && location.latestOf(engine.execution().current().id) == null;
  }
}
