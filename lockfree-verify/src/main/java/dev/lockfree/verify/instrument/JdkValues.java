package dev.lockfree.verify.instrument;

import dev.lockfree.verify.naming.Names;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Copies the JDK's values, collections, atomics and synchronizers through their public methods,
 * since their fields are closed. A class that is not named here cannot be copied.
 */
final class JdkValues {
  private static final List<Class<?>> IMMUTABLE =
      List.of(
          BigDecimal.class,
          BigInteger.class,
          UUID.class,
          Path.class,
          java.io.File.class,
          URI.class,
          Charset.class,
          Locale.class,
          Pattern.class);

  private JdkValues() {}

  @SuppressWarnings("UnnecessaryStringBuilder") // The copy must be a builder too.
  static Object copy(Copier copier, Object value) throws ReflectiveOperationException {
    Class<?> type = value.getClass();
    if (type.getPackageName().startsWith("java.time")
        || IMMUTABLE.stream().anyMatch(immutable -> immutable.isInstance(value))) {
      return value;
    } else if (value instanceof Optional<?> optional) {
      return optional.map(copier::copy);
    } else if (value instanceof StringBuilder text) {
      return new StringBuilder(text);
    } else if (value instanceof Collection || value instanceof Map) {
      return collection(copier, value);
    } else if (type == Object.class) {
      return new Object();
    }
    Class<?> other = copier.counterpart(type);
    if (value instanceof ReentrantLock lock && !lock.isLocked()) {
      return other.getConstructor(boolean.class).newInstance(lock.isFair());
    } else if (value instanceof ReentrantReadWriteLock lock
        && !lock.isWriteLocked()
        && lock.getReadLockCount() == 0) {
      return other.getConstructor(boolean.class).newInstance(lock.isFair());
    } else if (value instanceof CountDownLatch latch) {
      return other.getConstructor(int.class).newInstance((int) latch.getCount());
    } else if (value instanceof Semaphore semaphore) {
      return other
          .getConstructor(int.class, boolean.class)
          .newInstance(semaphore.availablePermits(), semaphore.isFair());
    }
    return switch (type.getSimpleName()) {
      case "AtomicBoolean", "AtomicInteger", "AtomicLong", "AtomicReference" -> {
        Object copy = copier.remember(value, other.getConstructor().newInstance());
        Class<?> content = type.getMethod("get").getReturnType();
        other.getMethod("set", content).invoke(copy, copier.copy(call(value, "get")));
        yield copy;
      }
      case "AtomicIntegerArray", "AtomicLongArray", "AtomicReferenceArray" -> {
        int length = (Integer) call(value, "length");
        Object array = Array.newInstance(type.getMethod("get", int.class).getReturnType(), length);
        for (int i = 0; i < length; i++) {
          Array.set(array, i, copier.copy(type.getMethod("get", int.class).invoke(value, i)));
        }
        yield other.getConstructor(array.getClass()).newInstance(array);
      }
      case "LongAdder" -> {
        Object copy = other.getConstructor().newInstance();
        other.getMethod("add", long.class).invoke(copy, call(value, "sum"));
        yield copy;
      }
      default -> throw new Copier.Uncopyable(Copier.describe(value));
    };
  }

  private static Object call(Object target, String method) throws ReflectiveOperationException {
    return target.getClass().getMethod(method).invoke(target);
  }

  private static Object collection(Copier copier, Object value)
      throws ReflectiveOperationException {
    Class<?> type = value.getClass();
    String name = Names.original(type.getName());
    if (name.matches("java\\.util\\.(ImmutableCollections\\$|Collections\\$(Empty|Singleton)).*")
        || name.matches("java\\.util\\.Collections\\$Unmodifiable(RandomAccess)?(List|Set|Map)")) {
      return wrapped(copier, value, "unmodifiable");
    } else if (name.matches(
        "java\\.util\\.Collections\\$Synchronized(RandomAccess)?(List|Set|Map)")) {
      return wrapped(copier, value, "synchronized");
    } else if (name.equals("java.util.Arrays$ArrayList")) {
      Object elements = copier.copy(((Collection<?>) value).toArray());
      return copier
          .counterpart(Arrays.class)
          .getMethod("asList", Object[].class)
          .invoke(null, elements);
    }
    return fill(copier, value, copier.remember(value, empty(copier, value)));
  }

  /** A wrapper hides what it wraps, so the copy wraps a collection that keeps the order. */
  private static Object wrapped(Copier copier, Object value, String wrapper)
      throws ReflectiveOperationException {
    Class<?> kind =
        value instanceof List ? List.class : value instanceof Set ? Set.class : Map.class;
    Class<?> holder =
        kind == List.class
            ? ArrayList.class
            : kind == Set.class ? LinkedHashSet.class : LinkedHashMap.class;
    return copier
        .counterpart(Collections.class)
        .getMethod(wrapper + kind.getSimpleName(), kind)
        .invoke(
            null, fill(copier, value, copier.counterpart(holder).getConstructor().newInstance()));
  }

  /** An empty collection of the same class, order and capacity. A view has none. */
  private static Object empty(Copier copier, Object value) throws ReflectiveOperationException {
    Class<?> other = copier.counterpart(value.getClass());
    if (value instanceof ConcurrentHashMap.KeySetView<?, ?> set && set.getMappedValue() != null) {
      return copier.counterpart(ConcurrentHashMap.class).getMethod("newKeySet").invoke(null);
    } else if (value instanceof EnumSet<?> set && !set.isEmpty()) {
      Object type = copier.copy(set.iterator().next().getDeclaringClass());
      return copier.counterpart(EnumSet.class).getMethod("noneOf", Class.class).invoke(null, type);
    } else if (value instanceof EnumMap<?, ?> map && !map.isEmpty()) {
      Object type = copier.copy(map.keySet().iterator().next().getDeclaringClass());
      return other.getConstructor(Class.class).newInstance(type);
    } else if (value instanceof BlockingQueue<?> queue
        && (value instanceof ArrayBlockingQueue
            || other.getSimpleName().startsWith("LinkedBlocking"))) {
      return other.getConstructor(int.class).newInstance(queue.size() + queue.remainingCapacity());
    }
    boolean sorted = other.getSimpleName().matches("(Tree|ConcurrentSkipList|Priority).*");
    Object order = sorted ? copier.copy(call(value, "comparator")) : null;
    return order == null
        ? other.getConstructor().newInstance()
        : other.getConstructor(Comparator.class).newInstance(order);
  }

  @SuppressWarnings("unchecked")
  private static Object fill(Copier copier, Object from, Object to) {
    if (from instanceof Map<?, ?> map) {
      Map<@Nullable Object, @Nullable Object> copy = (Map<@Nullable Object, @Nullable Object>) to;
      map.forEach((key, value) -> copy.put(copier.copy(key), copier.copy(value)));
    } else {
      for (Object element : ((Collection<?>) from).toArray()) {
        ((Collection<@Nullable Object>) to).add(copier.copy(element));
      }
    }
    return to;
  }
}
