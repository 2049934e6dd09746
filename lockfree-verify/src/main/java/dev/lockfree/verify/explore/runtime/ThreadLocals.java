package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Slot;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The values that threads hold for themselves, and pass on to those they make. */
final class ThreadLocals implements Machine.ThreadLocals {
  private final Engine engine;

  ThreadLocals(Engine engine) {
    this.engine = engine;
  }

  private Identity identityOf(@Nullable Thread thread) {
    Identity self = engine.identities.current();
    return thread == null || thread == self.thread ? self : engine.identities.of(thread);
  }

  /** The key of an inheritable value is the function that makes the child's. */
  void inherit(Identity maker, Identity child) {
    for (int i = 0; i < maker.localKeys().size(); i++) {
      Object value = maker.local(maker.localKeys().get(i));
      if (value != null && maker.localKeys().get(i) instanceof UnaryOperator<?> key) {
        @SuppressWarnings("unchecked")
        Object inherited = ((UnaryOperator<Object>) key).apply(value);
        engine.heap.share(inherited);
        child.local(key, inherited);
      }
    }
  }

  @Override
  public @Nullable Object get(@Nullable Thread thread, Object key) {
    return identityOf(thread).local(key);
  }

  @Override
  public void set(@Nullable Thread thread, Object key, @Nullable Object value) {
    Identity identity = identityOf(thread);
    if (engine.execution().mode() == Execution.Mode.INITIALIZING
        && identity != engine.identities.current()) {
      return;
    } else if (!engine.execution().isSuspended()) {
      engine.execution().current().progress.journal(engine.heap, identity, new LocalSlot(key), 0);
      engine.heap.share(key);
      engine.heap.share(value); // Another controlled thread may come to act as this one.
    }
    identity.local(key, value);
  }

  /** A thread-local value, as a variable of an identity. */
  private static final class LocalSlot extends Slot {
    private final Object key;

    LocalSlot(Object key) {
      super("local", "", Object.class, 0);
      this.key = key;
    }

    @Override
    public @Nullable Object get(@Nullable Object target, int index) {
      return ((Identity) requireNonNull(target)).local(key);
    }

    @Override
    public void set(@Nullable Object target, int index, @Nullable Object value) {
      ((Identity) requireNonNull(target)).local(key, value);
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
}
