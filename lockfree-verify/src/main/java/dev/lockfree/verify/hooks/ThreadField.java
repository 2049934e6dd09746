package dev.lockfree.verify.hooks;

import org.jspecify.annotations.Nullable;

/**
 * A field of {@code Thread} that the JDK uses as a thread-local value. It has no real memory: the
 * slot is the key of one of the machine's thread-local values.
 */
final class ThreadField extends Slot {
  ThreadField(String name) {
    super(name, "java.lang.Thread", typeOf(name), 0);
  }

  private static Class<?> typeOf(String name) {
    return name.equals("threadLocalRandomSeed") || name.equals("tid")
        ? long.class
        : name.startsWith("threadLocalRandom") ? int.class : Object.class;
  }

  @Override
  public @Nullable Object get(@Nullable Object target, int index) {
    throw new UnsupportedOperationException(name());
  }

  @Override
  public void set(@Nullable Object target, int index, @Nullable Object value) {
    throw new UnsupportedOperationException(name());
  }
}
