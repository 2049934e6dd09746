package dev.lockfree.verify.explore.foreign;

import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.heap.ObjectState;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.explore.sync.BasicTransition;
import dev.lockfree.verify.explore.sync.SyncVariables;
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
public final class ForeignObjects implements Machine.Foreign {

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

  private final ForeignParts parts;
  private final Heap heap;
  private final Machine.Memory memory;
  private final boolean recorded;
  private final ForeignArrays arrays;

  /** Takes the memory of one mode, and whether that records events. */
  public ForeignObjects(ForeignParts parts, Machine.Memory memory, boolean recorded) {
    this.parts = parts;
    this.heap = parts.heap();
    this.memory = memory;
    this.recorded = recorded;
    this.arrays = new ForeignArrays(parts, memory, recorded);
  }

  private ControlledThread self() {
    return parts.threads().current();
  }

  /** Reads all that an object holds, for code that will look at it where no hook is. */
  public void readDeeply(Object object) {
    if (recorded) {
      new DeepReads(parts, memory, arrays, this).read(object);
    }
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

    heap.endForeignView();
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
      if (recorded && (operand instanceof Shadowed || operand instanceof Object[])) {
        heap.share(operand);
      }
    }
    if (call.operands.length == 2
        && call.operands[0] instanceof ObjectOutput
        && call.operands[1] instanceof Shadowed written) {
      readDeeply(written); // Serialisation reads its fields where no hook is.
    }
    if (call.note instanceof PendingCall pending) {
      arrays.prepare(pending);
    }
  }

  /** Whether anybody could care what a call does to an object. Finding that out takes a while. */
  private boolean matters(Object object) {

    if (!recorded) {
      return self().journal.isOpen()
          || heap.isPersistent(object)
          || (object instanceof Buffer buffer
              && buffer.hasArray()
              && heap.isPersistent(buffer.array()));
    }
    ObjectState state = heap.state(object);
    if (!parts.escape().isPrivate(state)
        || !state.backings().isEmpty()
        || object instanceof Buffer
        || recordsInitialWrites()) {
      return true;
    }
    heap.journal(self(), object, null, 0);
    return false;
  }

  private boolean recordsInitialWrites() {
    MemoryModel model = parts.settings().memory();
    return model == MemoryModel.JAVA || model == MemoryModel.ARM || parts.settings().raceFree();
  }

  private void array(ForeignCall call, int index, Object array) {
    if (array instanceof Object[] elements && RENDERING.contains(call.site.callee())) {
      for (Object element : elements) {
        lookAt(call, element);
      }
    }
    if (arrays.isWatched(array, call.site)) {
      arrays.pass(
          call, array, call.use(index, array).onOperand() == Effect.WRITE, call.takesRange());
    }
  }

  private void lookAt(ForeignCall call, @Nullable Object content) {
    if (content != null && holdsState(content) && matters(content)) {
      object(call, content, locksItself(content) ? Effect.ATOMIC_READ : Effect.READ, Effect.READ);
    }
  }

  private void object(ForeignCall call, Object object, Effect effect, Effect onBacking) {
    ObjectState state = heap.state(object);
    boolean writes = effect == Effect.WRITE || effect == Effect.ATOMIC_WRITE;
    if (recorded && state.isShared() && (writes || !call.site.isJdk)) {
      parts.assumptions().trust(ForeignCall.foreignClass(object.getClass()).getName(), call.site);
    }
    if (writes) {
      beforeChange(state);
    }
    if (effect == Effect.READ || effect == Effect.WRITE) {
      touch(object, writes, call.site);
    } else if (effect != Effect.NONE) {
      parts.monitor().enter(object, call.site);
      // A loop that polls the object must notice a change, though the monitor does not show one.
      Transition version = writes ? BasicTransition.add(1) : BasicTransition.READ;
      parts
          .variables()
          .apply(object, SyncSlot.FOREIGN, SyncVariables.RELAXED, version, ForeignArrays.RESULT);
      if (call.isBracketed()) {
        PendingCall.of(call).monitors.add(object);
      } else {
        parts.monitor().exit(object, call.site);
      }
    }
    if (object instanceof Buffer buffer && buffer.hasArray()) {
      if (arrays.isWatched(buffer.array(), call.site)) {
        arrays.pass(call, buffer.array(), true, true);
      }
      return;
    }
    for (ObjectState.Backing backing : state.backings()) {
      behind(call, backing, onBacking);
    }
  }

  /** Foreign state cannot be put back, so an initialiser that made it has to make it again. */
  private void beforeChange(ObjectState state) {
    if (state.origin() != null && parts.initializers().repeat(state.origin())) {
      throw parts.termination().restart();
    }
    heap.journal(self(), state.object, null, 0);
  }

  @Override
  public void field(Object target, boolean writes, Site site) {
    if (holdsState(target) && matters(target)) {
      if (writes) {
        beforeChange(heap.state(target));
      }
      touch(target, writes, site);
    }
  }

  /** Passes a call on a view on to the object behind it. */
  private void behind(ForeignCall call, ObjectState.Backing backing, Effect effect) {
    Object object = backing.object();
    if (!backing.call().use(backing.index(), object).retained()) {
      return;
    } else if (object.getClass().isArray()) {
      if (arrays.isWatched(object, call.site)) {
        arrays.pass(call, object, true, true);
      }
    } else if (effect != Effect.NONE) {
      boolean locks = locksItself(object);
      Effect atomic = effect == Effect.WRITE ? Effect.ATOMIC_WRITE : Effect.ATOMIC_READ;
      object(call, object, locks ? atomic : effect, effect);
    }
  }

  void touch(Object object, boolean writes, Site site) {
    Transition change = writes ? BasicTransition.add(1) : BasicTransition.READ;
    parts
        .variables()
        .apply(object, SyncSlot.FOREIGN, writes ? Access.WRITE : Access.READ, change, site);
  }

  @Override
  public void after(ForeignCall call, @Nullable Object result) {

    if (call.note instanceof PendingCall pending) {
      arrays.writeBack(pending, call.site);
      for (Object monitor : pending.monitors) {
        parts.monitor().exit(monitor, call.site);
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
    if (result.getClass().isArray()) {
      if (call.makesArray() && (recorded || self().journal.isOpen()) && heap.find(result) == null) {
        memory.filled(result, call.site);
      }
    } else if (holdsState(result)) {
      if (call.isConstructor() && !(result instanceof Shadowed)) {
        memory.allocated(result);
      }
      if (call.isConstructor()
          && recorded
          && recordsInitialWrites()
          && !Effects.isFrozen(ForeignCall.foreignClass(result.getClass()))) {
        touch(result, true, call.site);
      }
      // A spliterator shares no position with the part that it gives away.
      if (!(result instanceof Spliterator && call.site.callee().equals("trySplit"))) {
        noteBackings(call, result);
      }
    } else if (result instanceof Optional<?> optional && optional.isPresent()) {
      memory.captured(result, optional.get(), call.site);
    }
  }

  private void noteBackings(ForeignCall call, Object view) {
    for (int i = 0; i < call.operands.length; i++) {
      Object operand = call.operands[i];
      if (operand != null && (operand.getClass().isArray() || holdsState(operand))) {
        ObjectState state = heap.state(view);
        // A view is no older than what is behind it, which keeps a walk along them finite.
        if (state.backings().size() < call.operands.length && !leadsTo(operand, view)) {
          heap.addBacking(state, new ObjectState.Backing(call, i, operand));
        }
      }
    }
  }

  private boolean leadsTo(Object from, Object to) {
    for (ObjectState.Backing backing : heap.state(from).backings()) {
      if (backing.object() == to || leadsTo(backing.object(), to)) {
        return true;
      }
    }
    return false;
  }
}
