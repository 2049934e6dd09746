package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.ForeignCall;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Shadowed;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.instrument.foreign.Effect;
import dev.lockfree.verify.instrument.foreign.Effects;
import dev.lockfree.verify.instrument.foreign.Use;
import dev.lockfree.verify.memory.MemoryModel;
import java.io.ObjectOutput;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.util.ArrayList;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Accounts for what code that is not rewritten does to the objects that it is given.
 *
 * <p>Arrays are left to {@link ForeignArrays}. Any other object is one variable: a call that locks
 * it takes its monitor, and any other call is a plain read or write, which the race detector always
 * checks.
 */
final class ForeignObjects implements Machine.Foreign {
  /** Where a read is placed that the code did not ask for. */
  static final Site RESULT = Site.synthetic("result");

  /** Methods that turn what an array or an {@code Optional} holds into text. */
  private static final Set<String> RENDERING =
      Set.of("format", "formatted", "printf", "toString", "valueOf", "append");

  private static final ClassValue<Boolean> LOCKS_ITSELF =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return Stream.of(type.getMethods())
              .anyMatch(method -> Modifier.isSynchronized(method.getModifiers()));
        }
      };

  private final Engine engine;

  ForeignObjects(Engine engine) {
    this.engine = engine;
  }

  static boolean locksItself(Object object) {
    return LOCKS_ITSELF.get(object.getClass());
  }

  static boolean holdsState(Object object) {
    return !Transfer.isShared(object)
        && !object.getClass().isArray()
        && ForeignCall.holdsState(object);
  }

  @Override
  public void before(ForeignCall call) {
    Execution run = engine.execution();
    if (run.isSuspended()) {
      return;
    }
    engine.heap.restore();
    for (int i = 0; i < call.operands.length; i++) {
      Object operand = call.operands[i];
      if (operand == null || Transfer.isShared(operand)) {
        continue;
      } else if (operand.getClass().isArray()) {
        array(call, i, operand);
      } else if (operand instanceof Optional<?> optional) {
        if (optional.isPresent() && RENDERING.contains(call.site.callee())) {
          lookAt(call, optional.get());
        }
      } else if (holdsState(operand) && matters(operand)) {
        Use use = call.use(i, operand);
        object(
            call,
            operand,
            operand instanceof Buffer buffer && buffer.hasArray() ? use.shallow() : use.onOperand(),
            use.onBacking());
      }
      if (run.isRecording() && (operand instanceof Shadowed || operand instanceof Object[])) {
        engine.heap.share(operand);
      }
    }
    if (call.operands.length == 2
        && call.operands[0] instanceof ObjectOutput
        && call.operands[1] instanceof Shadowed written) {
      engine.deepReads.read(written); // Serialisation reads its fields where no hook is.
    }
    if (call.note instanceof PendingCall pending) {
      engine.foreignArrays.prepare(pending);
    }
  }

  /** Whether anybody could care what a call does to an object. Finding that out takes a while. */
  private boolean matters(Object object) {
    Execution run = engine.execution();
    Progress progress = run.current().progress;
    if (!run.isRecording()) {
      return progress.isJournaling()
          || engine.heap.isPersistent(object)
          || (object instanceof Buffer buffer
              && buffer.hasArray()
              && engine.heap.isPersistent(buffer.array()));
    }
    Shadow shadow = engine.heap.shadow(object);
    if (!engine.accesses.isPrivate(shadow)
        || !shadow.backings.isEmpty()
        || object instanceof Buffer
        || recordsInitialWrites(run)) {
      return true;
    }
    progress.journal(engine.heap, object, null, 0);
    return false;
  }

  private static boolean recordsInitialWrites(Execution run) {
    MemoryModel memory = run.settings.memory();
    return memory == MemoryModel.JAVA || memory == MemoryModel.ARM || run.settings.raceFree();
  }

  private void array(ForeignCall call, int index, Object array) {
    if (array instanceof Object[] elements && RENDERING.contains(call.site.callee())) {
      for (Object element : elements) {
        lookAt(call, element);
      }
    }
    if (engine.foreignArrays.isWatched(array)) {
      engine.foreignArrays.pass(
          call, array, call.use(index, array).onOperand() == Effect.WRITE, call.takesRange());
    }
  }

  private void lookAt(ForeignCall call, @Nullable Object content) {
    if (content != null && holdsState(content) && matters(content)) {
      object(call, content, locksItself(content) ? Effect.ATOMIC_READ : Effect.READ, Effect.READ);
    }
  }

  private void object(ForeignCall call, Object object, Effect effect, Effect onBacking) {
    Shadow shadow = engine.heap.shadow(object);
    boolean writes = effect == Effect.WRITE || effect == Effect.ATOMIC_WRITE;
    if (writes) {
      beforeChange(shadow);
    }
    if (effect == Effect.READ || effect == Effect.WRITE) {
      touch(object, writes, call.site);
    } else if (effect != Effect.NONE) {
      engine.locks.monitorEnter(object, call.site);
      // A loop that polls the object must notice a change, though the monitor does not show one.
      Transitions version =
          writes ? new Transitions(Transitions.Kind.ADD, 1L, "") : Transitions.READ;
      engine.controls.apply(object, Control.FOREIGN, Controls.RELAXED, version, RESULT);
      if (call.isBracketed()) {
        PendingCall.of(call).monitors.add(object);
      } else {
        engine.locks.monitorExit(object, call.site);
      }
    }
    if (object instanceof Buffer buffer && buffer.hasArray()) {
      if (engine.foreignArrays.isWatched(buffer.array())) {
        engine.foreignArrays.pass(call, buffer.array(), true, true);
      }
      return;
    }
    for (Shadow.Backing backing : shadow.backings) {
      behind(call, backing, onBacking);
    }
  }

  /** Foreign state cannot be put back, so an initialiser that made it has to make it again. */
  private void beforeChange(Shadow shadow) {
    if (shadow.origin != null && engine.initializers.repeat(shadow.origin)) {
      throw engine.learn();
    }
    engine.execution().current().progress.journal(engine.heap, shadow.object, null, 0);
  }

  @Override
  public void field(Object target, boolean writes, Site site) {
    if (!engine.execution().isSuspended() && holdsState(target) && matters(target)) {
      if (writes) {
        beforeChange(engine.heap.shadow(target));
      }
      touch(target, writes, site);
    }
  }

  /** Passes a call on a view on to the object behind it. */
  private void behind(ForeignCall call, Shadow.Backing backing, Effect effect) {
    Object object = backing.object();
    if (!backing.call().use(backing.index(), object).retained()) {
      return;
    } else if (object.getClass().isArray()) {
      if (engine.foreignArrays.isWatched(object)) {
        engine.foreignArrays.pass(call, object, true, true);
      }
    } else if (effect != Effect.NONE) {
      boolean locks = locksItself(object);
      Effect atomic = effect == Effect.WRITE ? Effect.ATOMIC_WRITE : Effect.ATOMIC_READ;
      object(call, object, locks ? atomic : effect, effect);
    }
  }

  void touch(Object object, boolean writes, Site site) {
    Transitions change = writes ? new Transitions(Transitions.Kind.ADD, 1L, "") : Transitions.READ;
    engine.controls.apply(
        object, Control.FOREIGN, writes ? Access.WRITE : Access.READ, change, site);
  }

  @Override
  public void after(ForeignCall call, @Nullable Object result) {
    Execution run = engine.execution();
    if (run.mode() == Execution.Mode.INITIALIZING && result != null && !Transfer.isShared(result)) {
      for (Object operand : call.operands) {
        engine.initializers.keep(operand == result ? null : operand); // The result may hold it.
      }
    }
    if (run.mode() == Execution.Mode.OVER || run.isSuspended()) {
      return;
    }
    if (call.note instanceof PendingCall pending) {
      engine.foreignArrays.writeBack(pending, call.site);
      for (Object monitor : pending.monitors) {
        engine.locks.monitorExit(monitor, call.site);
      }
    }
    if (result != null && !Transfer.isShared(result) && !isOperand(call, result)) {
      made(call, result);
    }
  }

  private static boolean isOperand(ForeignCall call, Object result) {
    for (Object operand : call.operands) {
      if (operand == result) {
        return true;
      }
    }
    return false;
  }

  private void made(ForeignCall call, Object result) {
    Execution run = engine.execution();
    if (result.getClass().isArray()) {
      if (call.makesArray()
          && (run.isRecording() || run.current().progress.isJournaling())
          && engine.heap.find(result) == null) {
        engine.accesses.filled(result, call.site);
      }
    } else if (holdsState(result)) {
      if (call.isConstructor() && !(result instanceof Shadowed)) {
        engine.accesses.allocated(result);
      }
      if (call.isConstructor()
          && run.isRecording()
          && recordsInitialWrites(run)
          && !Effects.isFrozen(ForeignCall.foreignClass(result.getClass()))) {
        touch(result, true, call.site);
      }
      // A spliterator shares no position with the part that it gives away.
      if (!(result instanceof Spliterator && call.site.callee().equals("trySplit"))) {
        noteBackings(call, result);
      }
    } else if (result instanceof Optional<?> optional && optional.isPresent()) {
      engine.accesses.captured(result, optional.get(), call.site);
    }
  }

  private void noteBackings(ForeignCall call, Object view) {
    for (int i = 0; i < call.operands.length; i++) {
      Object operand = call.operands[i];
      if (operand != null && (operand.getClass().isArray() || holdsState(operand))) {
        Shadow shadow = engine.heap.shadow(view);
        // A view is no older than what is behind it, which keeps a walk along them finite.
        if (shadow.backings.size() < call.operands.length && !leadsTo(operand, view)) {
          shadow.backings = new ArrayList<>(shadow.backings);
          shadow.backings.add(new Shadow.Backing(call, i, operand));
        }
      }
    }
  }

  private boolean leadsTo(Object from, Object to) {
    for (Shadow.Backing backing : engine.heap.shadow(from).backings) {
      if (backing.object() == to || leadsTo(backing.object(), to)) {
        return true;
      }
    }
    return false;
  }
}
