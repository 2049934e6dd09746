package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.hooks.Shadowed;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.instrument.Transfer;
import java.util.ArrayDeque;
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
final class Heap {
  static final Location[] NO_LOCATIONS = {};

  /** Stands for the holder of static fields and of the clock. */
  static final Object GLOBAL = new Object();

  final Sandbox sandbox;
  final boolean assertions;

  /** Which initialisers read each variable that they did not make. */
  final Map<Variable, List<Initialization>> initializerReads = new HashMap<>();

  private final Map<Object, Shadow> persistent = new IdentityHashMap<>();
  private final Map<String, Integer> hashedByClass = new HashMap<>();
  private final UndoLog undo = new UndoLog();
  private final UndoLog displaced = new UndoLog();
  private Map<Object, Shadow> others = new IdentityHashMap<>();
  private Shadow recent = new Shadow(GLOBAL);
  private long execution;
  private long epoch;
  private long births;
  private int locations;
  private boolean spoiled;

  Heap(ClassLoader loader, boolean assertions) {
    this.sandbox = new Sandbox(loader, assertions);
    this.assertions = assertions;
    persistent.put(GLOBAL, recent);
  }

  void beginExecution() {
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
  void spoil() {
    spoiled = true;
  }

  boolean isReusable() {
    return !spoiled;
  }

  UndoLog undoLog() {
    return undo;
  }

  void rollBack() {
    displaced.rollBack();
    undo.rollBack();
  }

  /** Returns an object's shadow if it has one, which may be that of an earlier execution. */
  @Nullable Shadow find(Object object) {
    if (object instanceof Shadowed holder) {
      return holder.lockfree$shadow() instanceof Shadow shadow && shadow.object == object
          ? shadow
          : null;
    } else if (recent.object == object) {
      return recent;
    }
    Shadow shadow = others.get(object);
    shadow = shadow != null ? shadow : persistent.get(object);
    recent = shadow != null ? shadow : recent;
    return shadow;
  }

  Shadow shadow(@Nullable Object target) {
    Object object = target == null ? GLOBAL : target;
    Shadow shadow = find(object);
    if (shadow == null) {
      shadow = new Shadow(object);
      if (object instanceof Shadowed holder) {
        holder.lockfree$shadow(shadow);
      } else {
        others.put(object, shadow);
        recent = shadow;
      }
    }
    if (shadow.epoch != epoch) {
      if (shadow.execution != execution) {
        shadow.renew(execution);
      }
      shadow.epoch = epoch;
      shadow.owner = null;
      shadow.fields = NO_LOCATIONS;
      shadow.elements = null;
    }
    return shadow;
  }

  /** How many births have been seen. */
  long births() {
    return births;
  }

  /** Notes a new object, which is private to a thread if one is given. */
  Shadow born(Object object, @Nullable ControlledThread owner) {
    Shadow shadow = shadow(object);
    shadow.birth = ++births;
    shadow.owner = owner;
    return shadow;
  }

  /** Makes an object, and all the private ones that it leads to, shared. */
  void share(@Nullable Object value) {
    if (value == null || Transfer.isShared(value) || !isConfined(value)) {
      return;
    }
    Deque<Object> open = new ArrayDeque<>();
    for (Object next = value; next != null; next = open.poll()) {
      if (Transfer.isShared(next) || !isConfined(next)) {
        continue;
      }
      Shadow shadow = shadow(next);
      if (shadow.owner != null) {
        shadow.owner = null;
        addContents(next, open);
      }
      for (Shadow.Backing backing : shadow.backings) {
        Shadow behind = shadow(backing.object());
        if (behind.owner != null) {
          open.add(backing.object());
        }
      }
    }
  }

  private boolean isConfined(Object object) {
    Shadow shadow = find(object);
    return shadow != null
        && shadow.epoch == epoch
        && (shadow.owner != null || !shadow.backings.isEmpty());
  }

  /** Adds the objects that one refers to, and returns whether they could all be found. */
  boolean addContents(Object object, Collection<Object> contents) {
    if (object instanceof Object[] array) {
      for (Object element : array) {
        if (element != null) {
          contents.add(element);
        }
      }
    } else if (object instanceof Shadowed) {
      Slot[] fields = sandbox.slots().instanceFields(object.getClass());
      for (int i = 0; fields != null && i < fields.length; i++) {
        Object value = fields[i].isPrimitive() ? null : fields[i].get(object, 0);
        if (value != null) {
          contents.add(value);
        }
      }
      return fields != null;
    }
    return true;
  }

  /** Notes that an object which an initialiser has made, or keeps, outlives executions. */
  void persist(@Nullable Object value, Initialization origin) {
    if (value == null || Transfer.isShared(value) || value instanceof Class) {
      return;
    }
    Shadow shadow = shadow(value);
    if (shadow.origin != null) {
      return;
    }
    shadow.origin = origin;
    if (!(value instanceof Shadowed)) {
      persistent.put(value, shadow);
    }
    if (value instanceof Object[] array) {
      for (Object element : array) {
        persist(element, origin);
      }
    }
  }

  /** Whether writes to an object must be undone. */
  boolean isPersistent(@Nullable Object target) {
    Shadow shadow = target == null ? null : find(target);
    return target == null || (shadow != null && shadow.origin != null);
  }

  /** Gives an object a hash for good. It does not depend on what other classes did before. */
  int lastingHash(Shadow shadow) {
    if (shadow.lastingHash == null) {
      String name = shadow.object.getClass().getName();
      int count = hashedByClass.getOrDefault(name, 0) + 1;
      hashedByClass.put(name, count);
      shadow.lastingHash = (name.hashCode() + 0x9E3779B9 * count) >>> 1;
    }
    return shadow.lastingHash;
  }

  /** Writes the real memory of a recorded variable. */
  void write(Location location, @Nullable Object value) {
    Shadow shadow = (Shadow) location.holder;
    if (!location.isControl() && (location.target == null || shadow.origin != null)) {
      undo.add(location.target, location.slot, location.index);
    }
    location.slot.set(location.target, location.index, value);
  }

  /** Puts in real memory, until {@link #restore}, the value that the running thread is to see. */
  void displace(@Nullable Object target, Slot slot, int index, @Nullable Object seen) {
    displaced.add(target, slot, index);
    slot.set(target, index, seen);
  }

  /** Whether {@link #restore} may change real memory. */
  boolean isDisplaced() {
    return !displaced.variables().isEmpty();
  }

  void restore() {
    displaced.rollBack();
  }

  /** Finds a location, or returns null if nothing has touched it. */
  @Nullable Location located(Shadow shadow, Slot slot, int index) {
    for (Location location : group(shadow, slot, index)) {
      if (location.slot == slot && location.index == index) {
        return location;
      }
    }
    return null;
  }

  /** The fields of an object are one group, and so are eight neighbouring elements of an array. */
  private static Location[] group(Shadow shadow, Slot slot, int index) {
    if (!slot.name().isEmpty()) {
      return shadow.fields;
    }
    return shadow.elements == null
        ? NO_LOCATIONS
        : shadow.elements.getOrDefault(index >> 3, NO_LOCATIONS);
  }

  /** Makes a location. It has conflicts of its own unless some are given. */
  Location locate(
      Shadow shadow,
      @Nullable Object target,
      Slot slot,
      int index,
      Location.@Nullable Conflicts given) {
    Location[] group = group(shadow, slot, index);
    // Bytes may be reached through views of several widths, so those of one word all conflict.
    Location.Conflicts conflicts =
        given != null
            ? given
            : target instanceof byte[] && group.length > 0
                ? group[0].conflicts
                : new Location.Conflicts();
    Location location = new Location(locations++, shadow, target, slot, index, conflicts);
    Location[] larger = new Location[group.length + 1];
    System.arraycopy(group, 0, larger, 0, group.length);
    larger[group.length] = location;
    if (slot.name().isEmpty()) {
      shadow.elements = shadow.elements == null ? new HashMap<>() : shadow.elements;
      shadow.elements.put(index >> 3, larger);
    } else {
      shadow.fields = larger;
    }
    return location;
  }
}
