package dev.lockfree.verify.explore.heap;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Variable;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.hooks.Shadowed;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.hooks.Slots;
import dev.lockfree.verify.instrument.Transfer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The objects of one sandbox. Those that static initialisers made are <em>persistent</em>, and are
 * put back as they were after each execution. An object that a thread has made is <em>private</em>
 * to it until a reference is stored where another thread could find it.
 */
public final class Heap {

  /** Stands for the holder of static fields and of the clock. */
  public static final Object GLOBAL = new Object();

  private final Slots slots;

  /** Which initialisers read each variable that they did not make. */
  final Map<Variable, List<Initialization>> initializerReads = new HashMap<>();

  private final Map<Object, ObjectState> persistent = new IdentityHashMap<>();
  private final Map<String, Integer> hashedByClass = new HashMap<>();
  private final UndoLog undo = new UndoLog();
  private final UndoLog foreignView = new UndoLog();
  private Map<Object, ObjectState> others = new IdentityHashMap<>();
  private ObjectState recent = new ObjectState(GLOBAL);
  private long execution;
  private long epoch;
  private long births;
  private int locations;
  private boolean spoiled;

  public Heap(Slots slots) {
    this.slots = slots;
    persistent.put(GLOBAL, recent);
  }

  public void beginExecution() {
    execution++;
    others = others.isEmpty() ? others : new IdentityHashMap<>(16);
    recent = requireNonNull(persistent.get(GLOBAL));
    forgetLocations();
  }

  /** Makes the present values the initial ones, and every object shared. */
  void forgetLocations() {
    epoch++;
    locations = 0;
  }

  /** Notes that a class was left half initialised. */
  public void spoil() {
    spoiled = true;
  }

  public boolean isReusable() {
    return !spoiled;
  }

  public UndoLog undoLog() {
    return undo;
  }

  public void rollBack() {
    foreignView.rollBack();
    undo.rollBack();
  }

  /** Returns an object's state if it has one, which may be that of an earlier execution. */
  public @Nullable ObjectState find(Object object) {
    if (object instanceof Shadowed holder) {
      return holder.lockfree$shadow() instanceof ObjectState state && state.object == object
          ? state
          : null;
    } else if (recent.object == object) {
      return recent;
    }
    ObjectState state = others.get(object);
    state = state != null ? state : persistent.get(object);
    recent = state != null ? state : recent;
    return state;
  }

  public ObjectState state(@Nullable Object target) {
    Object object = target == null ? GLOBAL : target;
    ObjectState state = find(object);
    if (state == null) {
      state = new ObjectState(object);
      if (object instanceof Shadowed holder) {
        holder.lockfree$shadow(state);
      } else {
        others.put(object, state);
        recent = state;
      }
    }
    if (state.epoch != epoch) {
      if (state.execution != execution) {
        state.renew(execution);
      }
      state.epoch = epoch;
      state.owner = null;
      state.fields = ObjectState.NO_LOCATIONS;
      state.elements = null;
    }
    return state;
  }

  /** How many births have been seen. */
  public long births() {
    return births;
  }

  /** Notes a new object, which is private to a thread if one is given. */
  void born(Object object, @Nullable ControlledThread owner) {
    ObjectState state = state(object);
    state.birth = ++births;
    state.owner = owner;
  }

  /** Makes an object, and all the private ones that it leads to, shared. */
  public void share(@Nullable Object value) {
    if (value == null || Transfer.isShared(value) || !isConfined(value)) {
      return;
    }
    Deque<Object> open = new ArrayDeque<>();
    for (Object next = value; next != null; next = open.poll()) {
      if (Transfer.isShared(next) || !isConfined(next)) {
        continue;
      }
      ObjectState state = state(next);
      if (state.owner != null) {
        state.owner = null;
        addContents(next, open);
      }
      for (ObjectState.Backing backing : state.backings) {
        ObjectState behind = state(backing.object());
        if (behind.owner != null) {
          open.add(backing.object());
        }
      }
    }
  }

  private boolean isConfined(Object object) {
    ObjectState state = find(object);
    return state != null
        && state.epoch == epoch
        && (state.owner != null || !state.backings.isEmpty());
  }

  /** Makes all that an object refers to shared. */
  void shareContents(Object object) {
    List<Object> contents = new ArrayList<>();
    addContents(object, contents);
    contents.forEach(this::share);
  }

  /** The fields of a rewritten object, or null if they cannot all be found. */
  public Slot @Nullable [] fieldsOf(Object object) {
    return slots.instanceFields(object.getClass());
  }

  /** Notes that a foreign object may be a view of another. */
  public void addBacking(ObjectState view, ObjectState.Backing backing) {
    view.backings = new ArrayList<>(view.backings);
    view.backings.add(backing);
  }

  private void addContents(Object object, Collection<Object> contents) {
    if (object instanceof Object[] array) {
      for (Object element : array) {
        if (element != null) {
          contents.add(element);
        }
      }
    } else if (object instanceof Shadowed) {
      Slot[] fields = fieldsOf(object);
      for (int i = 0; fields != null && i < fields.length; i++) {
        Object value = fields[i].isPrimitive() ? null : fields[i].get(object, 0);
        if (value != null) {
          contents.add(value);
        }
      }
    }
  }

  /** Notes that an object which an initialiser has made, or keeps, outlives executions. */
  void persist(@Nullable Object value, Initialization origin) {
    if (value == null || Transfer.isShared(value) || value instanceof Class) {
      return;
    }
    ObjectState state = state(value);
    if (state.origin != null) {
      return;
    }
    state.origin = origin;
    if (!(value instanceof Shadowed)) {
      persistent.put(value, state);
    }
    if (value instanceof Object[] array) {
      for (Object element : array) {
        persist(element, origin);
      }
    }
  }

  /** Whether writes to an object must be undone. */
  public boolean isPersistent(@Nullable Object target) {
    ObjectState state = target == null ? null : find(target);
    return target == null || (state != null && state.origin != null);
  }

  /** Gives an object a hash for good. It does not depend on what other classes did before. */
  public int lastingHash(ObjectState state) {
    if (state.lastingHash == null) {
      String name = state.object.getClass().getName();
      int count = hashedByClass.getOrDefault(name, 0) + 1;
      hashedByClass.put(name, count);
      state.lastingHash = (name.hashCode() + 0x9E3779B9 * count) >>> 1;
    }
    return state.lastingHash;
  }

  /** Brings real memory up to date with an access that has been recorded. */
  void commit(Event event) {
    Location at = event.at();
    ObjectState holder = (ObjectState) at.holder;
    if (event.writesLatest()) {
      if (holder.origin != null ? !at.isSync() : at.target == null) {
        undo.add(at.target, at.slot, at.index);
      }
      at.slot.set(at.target, at.index, event.written);
    }
  }

  /** Notes that a reference has been stored where another thread can find it. */
  void published(Object value, ObjectState holder) {
    ObjectState state = Transfer.isShared(value) ? null : find(value);
    if (state != null && holder.birth < state.birth) {
      state.hasEscapedEarly = true;
    }
  }

  /** Writes real memory, to be undone if the variable outlives the execution. */
  void write(@Nullable Object target, Slot slot, int index, @Nullable Object value) {
    if (isPersistent(target)) {
      undo.add(target, slot, index);
    }
    slot.set(target, index, value);
  }

  /** Makes a thread's write that leaves no event. */
  void writeDirectly(
      ControlledThread thread,
      @Nullable Object target,
      Slot slot,
      int index,
      @Nullable Object value) {
    journal(thread, target, slot, index);
    write(target, slot, index, value);
  }

  /** Notes a write that is about to be made with no event. With no slot, it cannot be seen. */
  public void journal(
      ControlledThread thread, @Nullable Object target, @Nullable Slot slot, int index) {
    if (thread.journal.isOpen()) {
      ObjectState state =
          target == null ? null : target instanceof ObjectState own ? own : find(target);
      thread.journal.add(target, slot, index, state == null ? 0 : state.birth);
    }
  }

  /**
   * Shows a stale value that was read on its behalf to code that has no hooks, and so can get it in
   * no other way. That lasts until {@link #endForeignView}, which comes before the next step.
   */
  public void showToForeignCode(Object target, Slot slot, int index, @Nullable Object seen) {
    foreignView.add(target, slot, index);
    slot.set(target, index, seen);
  }

  /** Returns whether that changed real memory. */
  public boolean endForeignView() {
    boolean any = !foreignView.variables().isEmpty();
    foreignView.rollBack();
    return any;
  }

  /** Finds a location, or returns null if nothing has touched it. */
  public @Nullable Location located(ObjectState state, Slot slot, int index) {
    for (Location location : group(state, slot, index)) {
      if (location.slot == slot && location.index == index) {
        return location;
      }
    }
    return null;
  }

  /** The fields of an object are one group, and so are eight neighbouring elements of an array. */
  private static Location[] group(ObjectState state, Slot slot, int index) {
    if (!slot.name().isEmpty()) {
      return state.fields;
    }
    return state.elements == null
        ? ObjectState.NO_LOCATIONS
        : state.elements.getOrDefault(index >> 3, ObjectState.NO_LOCATIONS);
  }

  /** Makes a location. It has conflicts of its own unless some are given. */
  Location locate(
      ObjectState state,
      @Nullable Object target,
      Slot slot,
      int index,
      Location.@Nullable Conflicts given) {
    Location[] group = group(state, slot, index);
    // Bytes may be reached through views of several widths, so those of one word all conflict.
    Location.Conflicts conflicts =
        given != null
            ? given
            : target instanceof byte[] && group.length > 0
                ? group[0].conflicts
                : new Location.Conflicts();
    Location location = new Location(locations++, state, target, slot, index, conflicts);
    Location[] larger = new Location[group.length + 1];
    System.arraycopy(group, 0, larger, 0, group.length);
    larger[group.length] = location;
    if (slot.name().isEmpty()) {
      state.elements = state.elements == null ? new HashMap<>() : state.elements;
      state.elements.put(index >> 3, larger);
    } else {
      state.fields = larger;
    }
    return location;
  }
}
