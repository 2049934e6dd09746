package dev.lockfree.verify.explore.sync;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.schedule.ThreadIdentity;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Slot;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The values that threads hold for themselves, and pass on to those they make. */
public final class ThreadLocals implements Machine.ThreadLocals {
  /** One thread's, in the order of their first use, so that inheriting them is always the same. */
  private static final class Values {
    final List<Object> keys = new ArrayList<>();
    final List<@Nullable Object> values = new ArrayList<>();

    private int indexOf(Object key) {
      int index = keys.size() - 1;
      while (index >= 0 && keys.get(index) != key) {
        index--;
      }
      return index;
    }

    @Nullable Object get(Object key) {
      int index = indexOf(key);
      return index < 0 ? null : values.get(index);
    }

    void put(Object key, @Nullable Object value) {
      int index = indexOf(key);
      if (index < 0) {
        keys.add(key);
        values.add(value);
      } else {
        values.set(index, value);
      }
    }
  }

  /** A thread-local value, as a variable of its thread's {@link Values}. */
  private static final class LocalSlot extends Slot {
    private final Object key;

    LocalSlot(Object key) {
      super("local", "", Object.class, 0);
      this.key = key;
    }

    @Override
    public @Nullable Object get(@Nullable Object target, int index) {
      return ((Values) requireNonNull(target)).get(key);
    }

    @Override
    public void set(@Nullable Object target, int index, @Nullable Object value) {
      ((Values) requireNonNull(target)).put(key, value);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof LocalSlot it && it.key == key;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(key);
    }
  }

  private final ThreadTable threads;
  private final Identities identities;
  private final Heap heap;
  private final Map<ThreadIdentity, Values> byThread = new IdentityHashMap<>(0);

  public ThreadLocals(ThreadTable threads, Identities identities, Heap heap) {
    this.threads = threads;
    this.identities = identities;
    this.heap = heap;
  }

  private ThreadIdentity identityOf(@Nullable Thread thread) {
    return isSelf(thread) ? threads.self() : identities.of(requireNonNull(thread));
  }

  private boolean isSelf(@Nullable Thread thread) {
    return thread == null || thread == threads.self().thread;
  }

  private Values valuesOf(ThreadIdentity identity) {
    Values values = byThread.get(identity);
    if (values == null) {
      values = new Values();
      byThread.put(identity, values);
    }
    return values;
  }

  @Nullable Object of(ThreadIdentity identity, Object key) {
    Values values = byThread.isEmpty() ? null : byThread.get(identity);
    return values == null ? null : values.get(key);
  }

  /** The key of an inheritable value is the function that makes the child's. */
  void inherit(ThreadIdentity maker, ThreadIdentity child) {
    Values from = byThread.isEmpty() ? null : byThread.get(maker);
    for (int i = 0; from != null && i < from.keys.size(); i++) {
      Object value = from.values.get(i);
      if (value != null && from.keys.get(i) instanceof UnaryOperator<?> key) {
        @SuppressWarnings("unchecked")
        Object inherited = ((UnaryOperator<Object>) key).apply(value);
        heap.share(inherited);
        valuesOf(child).put(key, inherited);
      }
    }
  }

  @Override
  public @Nullable Object get(@Nullable Thread thread, Object key) {
    return of(identityOf(thread), key);
  }

  @Override
  public void set(@Nullable Thread thread, Object key, @Nullable Object value) {
    Values values = valuesOf(identityOf(thread));
    if (threads.current().journal.isOpen()) {
      heap.journal(threads.current(), values, new LocalSlot(key), 0);
    }
    heap.share(key);
    heap.share(value); // Another controlled thread may come to act as this one.
    values.put(key, value);
  }

  /** For code that runs outside the execution, which may set only its own. */
  public void setOwn(@Nullable Thread thread, Object key, @Nullable Object value) {
    if (isSelf(thread)) {
      valuesOf(threads.self()).put(key, value);
    }
  }
}
