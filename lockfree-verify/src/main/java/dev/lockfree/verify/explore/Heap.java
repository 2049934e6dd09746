package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.instrument.Shadowed;
import dev.lockfree.verify.instrument.Slot;
import dev.lockfree.verify.instrument.Transfer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The objects of one sandbox. Those that static initialisers leave reachable are
 * <em>persistent</em>, and are put back as they were after each execution. All others are made
 * afresh by each.
 */
final class Heap {
  /** Stands for the holder of static fields and of the clock. */
  static final Object GLOBAL = new Object();

  private record Write(Slot slot, @Nullable Object target, int index, @Nullable Object old) {}

  final Sandbox sandbox;
  private final Set<Object> persistent = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<Object, Integer> persistentHashes = new IdentityHashMap<>();
  private final Map<String, Integer> hashedByClass = new HashMap<>();
  private final List<Write> undo = new ArrayList<>();
  private Map<Object, Shadow> shadows = new IdentityHashMap<>();
  private int scannedClasses;
  private long stamp;
  private long epoch;
  private int locations;

  Heap(Sandbox sandbox) {
    this.sandbox = sandbox;
  }

  void beginExecution() {
    stamp++;
    shadows = shadows.isEmpty() ? shadows : new IdentityHashMap<>(8);
    forgetLocations();
    List<Class<?>> classes = sandbox.initialized();
    if (scannedClasses < classes.size()) {
      scannedClasses = classes.size();
      markPersistent(classes);
    }
  }

  /** Makes the present values the initial ones, for when only one strand is left. */
  void forgetLocations() {
    epoch++;
    locations = 0;
  }

  void rollBack() {
    while (!undo.isEmpty()) {
      Write write = undo.remove(undo.size() - 1);
      write.slot.set(write.target, write.index, write.old);
    }
  }

  /** Writes real memory, in a way that can be undone if it must be. */
  void write(@Nullable Object target, Slot slot, int index, @Nullable Object value) {
    boolean lasting =
        target == null
            || (target instanceof Shadowed object
                ? object.lockfree$shadow() instanceof Shadow shadow
                    && shadow.persistent
                    && shadow.object == target
                : !(target instanceof Shadow) && persistent.contains(target));
    if (lasting) {
      undo.add(new Write(slot, target, index, slot.get(target, index)));
    }
    slot.set(target, index, value);
  }

  Shadow shadow(@Nullable Object target) {
    Object object = target == null ? GLOBAL : target;
    if (object instanceof Shadowed holder) {
      Shadow old =
          holder.lockfree$shadow() instanceof Shadow shadow && shadow.object == object
              ? shadow
              : null;
      if (old != null && old.stamp == stamp) {
        return old;
      }
      Shadow fresh = new Shadow(object, stamp, old != null && old.persistent);
      holder.lockfree$shadow(fresh);
      return fresh;
    }
    Shadow shadow = shadows.get(object);
    if (shadow == null) {
      shadow = new Shadow(object, stamp, persistent.contains(object));
      shadows.put(object, shadow);
    }
    return shadow;
  }

  /** Finds a location, or makes it unless {@code conflicts} is null. */
  @Nullable Location locate(
      Shadow shadow,
      @Nullable Object target,
      Slot slot,
      int index,
      @Nullable Function<Slot, Location.Conflicts> conflicts) {
    if (shadow.epoch != epoch) {
      shadow.epoch = epoch;
      shadow.fields = null;
      shadow.elements = null;
    }
    Location location =
        index == 0 || shadow.elements == null ? shadow.fields : shadow.elements.get(index);
    while (location != null && (location.slot != slot || location.index != index)) {
      location = location.next;
    }
    if (location != null || conflicts == null) {
      return location;
    }
    location = new Location(locations++, shadow, target, slot, index, conflicts.apply(slot));
    if (index == 0) {
      location.next = shadow.fields;
      shadow.fields = location;
    } else {
      shadow.elements = shadow.elements == null ? new HashMap<>() : shadow.elements;
      shadow.elements.put(index, location);
    }
    return location;
  }

  /** Returns a hash that no execution chooses, or null. It does not depend on what ran before. */
  @Nullable Integer lastingHash(Object object, boolean assign) {
    if (object instanceof Enum<?> constant) {
      return constant.name().hashCode() & Integer.MAX_VALUE;
    } else if (object instanceof Class<?> type) {
      return type.getName().hashCode() & Integer.MAX_VALUE;
    }
    Integer hash = persistentHashes.isEmpty() ? null : persistentHashes.get(object);
    if (hash == null && assign) {
      String name = object.getClass().getName();
      hash = (name.hashCode() + 0x9E3779B9 * hashedByClass.merge(name, 1, Integer::sum)) >>> 1;
      persistentHashes.put(object, hash);
    }
    return hash;
  }

  /** Looks at all classes again, since one initialiser may store into another's objects. */
  private void markPersistent(List<Class<?>> classes) {
    Deque<Object> open = new ArrayDeque<>();
    for (Class<?> type : classes) {
      Fields.forEach(type, null, (field, value) -> open.add(value));
    }
    persistent.clear();
    while (!open.isEmpty()) {
      Object object = open.remove();
      if (Transfer.isShared(object) || object instanceof Class || !persistent.add(object)) {
        continue;
      }
      if (object instanceof Shadowed holder) {
        holder.lockfree$shadow(new Shadow(object, -1, true));
      }
      Fields.forEach(object.getClass(), object, (field, value) -> open.add(value));
      contents(object).filter(Objects::nonNull).forEach(open::add);
    }
  }

  private static Stream<?> contents(Object object) {
    if (object instanceof Object[] array) {
      return Stream.of(array);
    } else if (!object
        .getClass()
        .getName()
        .matches("java\\.util\\.(Immutable|Optional$|\\w*(List|Set|Map)$).*")) {
      return Stream.empty();
    } else if (object instanceof Map<?, ?> map) {
      return Stream.concat(map.keySet().stream(), map.values().stream());
    }
    return object instanceof Collection<?> all
        ? all.stream()
        : object instanceof Optional<?> one ? one.stream() : Stream.empty();
  }
}
