package dev.lockfree.verify.explore.trace;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.ThreadInfo;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.hooks.Slots;
import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.subject.Snapshots;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives short names to the threads, objects and variables of one trace. */
final class Naming {
  private static final int MAX_OBJECTS = 500;

  private final int[] numbers;
  private final Map<Thread, Integer> threads = new IdentityHashMap<>();

  /** The objects that the subject holds through final fields, by the last field's name. */
  private final Map<Object, String> fixed = new IdentityHashMap<>();

  private final Map<Object, String> numbered = new IdentityHashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();

  /**
   * Takes the subject, from whose fields variables are named. For a program, the user's objects
   * that are the only ones of their classes serve instead.
   */
  Naming(Execution execution, Slots slots, Places places, @Nullable Object root) {
    List<ThreadInfo> all = execution.threads();
    numbers = new int[all.size()];
    int next = 1;
    for (ThreadInfo thread : all) {
      next = !thread.isStartedByCode() ? Math.max(next, thread.number() + 1) : next;
    }
    for (ThreadInfo thread : all) {
      int number = !thread.isStartedByCode() ? thread.number() : next++;
      numbers[thread.id()] = thread.id() == 0 ? 0 : number;
      threads.put(thread.thread(), number);
    }
    Deque<Object> open = new ArrayDeque<>();
    for (Object owner : root != null ? List.of(root) : soleObjects(execution, places)) {
      fixed.put(owner, root != null ? "this" : simpleName(owner.getClass().getName()));
      open.add(owner);
    }
    while (!open.isEmpty() && fixed.size() < MAX_OBJECTS) {
      Object holder = open.remove();
      String outer = requireNonNull(fixed.get(holder));
      for (Slot field :
          Objects.requireNonNullElse(slots.instanceFields(holder.getClass()), new Slot[0])) {
        Object value = field.isFinal() && !field.isPrimitive() ? field.get(holder, 0) : null;
        if (value != null && !Transfer.isShared(value) && !fixed.containsKey(value)) {
          String name = isWrapper(holder) ? outer : field.name();
          fixed.put(
              value, isWrapper(holder) || !fixed.containsValue(name) ? name : outer + "." + name);
          open.add(value);
        }
      }
    }
  }

  private static List<Object> soleObjects(Execution execution, Places places) {
    Map<Class<?>, @Nullable Object> sole = new LinkedHashMap<>();
    for (Event event : execution.events()) {
      Object object = event.isAccess() ? event.at().holder.object : null;
      if (object != null && !(object instanceof Thread) && Sandbox.owns(object.getClass())) {
        Class<?> type = object.getClass();
        sole.put(type, sole.getOrDefault(type, object) == object ? object : null);
      }
    }
    List<Object> objects = new ArrayList<>();
    sole.forEach(
        (type, object) -> {
          if (object != null && !type.isArray() && places.isOwn(Names.original(type.getName()))) {
            objects.add(object);
          }
        });
    return objects;
  }

  /** The number that the trace gives a thread. */
  int numberOf(int id) {
    return numbers[id];
  }

  /** What a sentence calls a thread. It adds any name that the program or a pool gave it. */
  String fullName(ThreadInfo thread) {
    String given = thread.thread().getName();
    boolean chosen = thread.isStartedByCode() && !given.isEmpty() && !given.startsWith("Thread-");
    return thread(numbers[thread.id()]) + (chosen ? " (" + given + ")" : "");
  }

  /** Starts numbering objects afresh. */
  void restart() {
    numbered.clear();
    counts.clear();
  }

  /** Whether an object is, to a reader, just the variable that it holds. */
  private static boolean isWrapper(Object object) {
    String name = Names.original(object.getClass().getName());
    return Places.isPrimitive(name) || name.equals("dev.lockfree.internal.Cell");
  }

  static String thread(int number) {
    return number == 0 ? "the main thread" : "thread " + number;
  }

  /** The value of a variable. An {@code AtomicBoolean} keeps its own as a number. */
  String value(Location location, @Nullable Object value) {
    return value instanceof Integer flag
            && location.slot.declaringClass().endsWith(".AtomicBoolean")
        ? String.valueOf(flag != 0)
        : value(value);
  }

  String value(@Nullable Object value) {
    if (value instanceof Long word && word >= 0xFFFFFFFFL && word >> 48 == 0) {
      return "(" + (word >> 32) + ":" + word.intValue() + ")"; // Most likely two numbers in one.
    } else if (value == null || Transfer.isShared(value) || value instanceof Enum) {
      return value instanceof Enum<?> constant ? constant.name() : Snapshots.describe(value);
    } else if (value instanceof Class<?> type) {
      return simpleName(type.getName()) + ".class";
    } else if (value instanceof Thread thread && threads.containsKey(thread)) {
      return thread(threads.get(thread));
    }
    String name = fixed.get(value);
    return name != null ? name : numbered.computeIfAbsent(value, this::number);
  }

  private String number(Object object) {
    String name = Names.original(object.getClass().getName());
    // A lock's state is in an object of a nested class, which its users never see.
    name =
        Places.isPrimitive(name) && name.endsWith("Sync")
            ? name.substring(0, name.indexOf('$'))
            : name;
    String type =
        object.getClass().isArray()
            ? "array"
            : simpleName(name).replace("ConditionObject", "Condition");
    return type + "#" + counts.merge(type, 1, Integer::sum);
  }

  static String simpleName(String className) {
    String name = className.replaceFirst("\\$(\\d+|\\$Lambda.*)$", "");
    return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
  }

  String variable(Location location) {
    Object target = location.target;
    String field = location.slot.name();
    if (location.isSync()) {
      return value(location.holder.object);
    } else if (target == null) {
      return simpleName(location.slot.declaringClass()) + "." + field;
    } else if (field.isEmpty()) {
      return value(target) + "[" + location.index + "]";
    } else if (isWrapper(target) && field.matches("value|reference|pair")) {
      return value(target);
    }
    // The subject and the structure that it wraps are the obvious owners of a field.
    return fixed.containsKey(target) && !isWrapper(target) && isOnlyOfItsClass(target)
        ? field
        : value(target) + "." + field;
  }

  private boolean isOnlyOfItsClass(Object object) {
    for (Object other : fixed.keySet()) {
      if (other != object && other.getClass() == object.getClass()) {
        return false;
      }
    }
    return true;
  }
}
