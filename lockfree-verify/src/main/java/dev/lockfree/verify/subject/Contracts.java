package dev.lockfree.verify.subject;

import dev.lockfree.verify.Distinct;
import dev.lockfree.verify.Operation;
import java.lang.reflect.Method;
import java.util.Deque;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Subjects for the JDK's interfaces. They call only methods that a thread-safe implementation
 * promises to be atomic: no {@code size}, iteration or bulk operation.
 */
@SuppressWarnings("unchecked")
final class Contracts {
  /** Small enough to fill. A pooled queue may refuse early, so it gets room that never runs out. */
  private static final int CAPACITY = 2;

  private static final int POOLED_CAPACITY = 64;

  private Contracts() {}

  /** Returns the subject class for an implementation, or null if it has none of the interfaces. */
  static @Nullable Class<?> subjectFor(Class<?> type) {
    return Stream.of(
            Map.entry(Deque.class, OfDeque.class),
            Map.entry(Queue.class, OfQueue.class),
            Map.entry(ConcurrentMap.class, OfConcurrentMap.class),
            Map.entry(Map.class, OfMap.class),
            Map.entry(Set.class, OfSet.class),
            Map.entry(Lock.class, OfLock.class))
        .filter(entry -> entry.getKey().isAssignableFrom(type))
        .<Class<?>>map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }

  /**
   * The thread that an operation of a queue is tied to, if any.
   *
   * @param roles such as {@code mpsc}; if null, the class's name says it by convention
   */
  static String role(Class<?> type, @Nullable String roles, String operation) {
    boolean producer = operation.startsWith("offer");
    boolean single =
        roles != null
            ? roles.charAt(producer ? 0 : 2) == 's'
            : type.getSimpleName().matches(producer ? "Sp[sm]c.*" : "[SM]psc.*");
    return single ? (producer ? "producer" : "consumer") : "";
  }

  /** Whether a method is an operation of one of these subjects. */
  static boolean declares(Method method) {
    return method.getDeclaringClass().getName().startsWith(Contracts.class.getName() + "$");
  }

  /** The recipe for a subject class, given the one for the implementation that it calls. */
  static Recipe around(Class<?> contract, Recipe implementation) {
    return Recipe.of(contract.getDeclaredConstructors()[0], implementation);
  }

  /** The recipe for an implementation, from a class or a supplier. */
  static Recipe recipe(Object source) {
    try {
      if (!(source instanceof Class<?> type)) {
        return Recipe.of(Contracts.class.getDeclaredMethod("supply", Supplier.class), source);
      }
      if (Stream.of(type.getConstructors())
          .anyMatch(constructor -> constructor.getParameterCount() == 0)) {
        return Recipe.of(type.getConstructor());
      }
      boolean pooled = type.getName().matches("dev\\.lockfree\\.queue\\.(Stamped|RefCounted)Queue");
      return Recipe.of(type.getConstructor(int.class), pooled ? POOLED_CAPACITY : CAPACITY);
    } catch (NoSuchMethodException e) {
      throw new LinkageError("no way to make " + source, e);
    }
  }

  static Object supply(Supplier<?> supplier) {
    return supplier.get();
  }

  static final class OfQueue {
    private final Queue<Object> queue;

    OfQueue(Object instance) {
      queue = (Queue<Object>) instance;
    }

    @Operation
    boolean offer(Object element) {
      return queue.offer(element);
    }

    @Operation
    @Nullable Object poll() {
      return queue.poll();
    }

    @Operation
    @Nullable Object peek() {
      return queue.peek();
    }
  }

  static final class OfDeque {
    private final Deque<Object> deque;

    OfDeque(Object instance) {
      deque = (Deque<Object>) instance;
    }

    @Operation
    boolean offerFirst(@Distinct Object element) {
      return deque.offerFirst(element);
    }

    @Operation
    boolean offerLast(@Distinct Object element) {
      return deque.offerLast(element);
    }

    @Operation
    @Nullable Object pollFirst() {
      return deque.pollFirst();
    }

    @Operation
    @Nullable Object pollLast() {
      return deque.pollLast();
    }

    @Operation
    @Nullable Object peekFirst() {
      return deque.peekFirst();
    }

    @Operation
    @Nullable Object peekLast() {
      return deque.peekLast();
    }
  }

  static class OfMap {
    final Map<Object, Object> map;

    OfMap(Object instance) {
      map = (Map<Object, Object>) instance;
    }

    @Operation
    @Nullable Object get(Object key) {
      return map.get(key);
    }

    @Operation
    @Nullable Object put(Object key, @Distinct Object value) {
      return map.put(key, value);
    }

    @Operation
    @Nullable Object remove(Object key) {
      return map.remove(key);
    }
  }

  static final class OfConcurrentMap extends OfMap {
    OfConcurrentMap(Object instance) {
      super(instance);
    }

    @Operation
    @Nullable Object putIfAbsent(Object key, @Distinct Object value) {
      return map.putIfAbsent(key, value);
    }

    @Operation
    @Nullable Object replace(Object key, @Distinct Object value) {
      return map.replace(key, value);
    }
  }

  static final class OfSet {
    private final Set<Object> set;

    OfSet(Object instance) {
      set = (Set<Object>) instance;
    }

    @Operation
    boolean add(Object element) {
      return set.add(element);
    }

    @Operation
    boolean remove(Object element) {
      return set.remove(element);
    }

    @Operation
    boolean contains(Object element) {
      return set.contains(element);
    }
  }

  /** A counter that only the lock protects. */
  static final class OfLock {
    private final Lock lock;
    private int count;

    OfLock(Object instance) {
      lock = (Lock) instance;
    }

    @Operation
    int incrementUnderLock() {
      lock.lock();
      return incrementAndUnlock();
    }

    /** A {@code tryLock} may fail, so this falls back on {@code lock}. */
    @Operation
    int incrementUnderTryLock() {
      return lock.tryLock() ? incrementAndUnlock() : incrementUnderLock();
    }

    private int incrementAndUnlock() {
      try {
        return ++count;
      } finally {
        lock.unlock();
      }
    }
  }
}
