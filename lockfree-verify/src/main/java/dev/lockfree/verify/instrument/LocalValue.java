package dev.lockfree.verify.instrument;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten code has in place of {@link ThreadLocal}. Values belong to the machine's threads,
 * and so start afresh in every execution.
 *
 * @param <T> the type of the values
 */
public class LocalValue<T> {
  private static final Object NULL = new Object();

  public LocalValue() {}

  public static <S> LocalValue<S> withInitial(Supplier<? extends S> supplier) {
    return new LocalValue<>() {
      @Override
      protected S initialValue() {
        return supplier.get();
      }
    };
  }

  protected @Nullable T initialValue() {
    return null;
  }

  @SuppressWarnings("unchecked")
  public @Nullable T get() {
    Object value = Carrier.machine().threadLocal(this);
    if (value == null) {
      value = Objects.requireNonNullElse(initialValue(), NULL);
      Carrier.machine().threadLocal(this, value);
    }
    return value == NULL ? null : (T) value;
  }

  public void set(@Nullable T value) {
    Carrier.machine().threadLocal(this, Objects.requireNonNullElse(value, NULL));
  }

  public void remove() {
    Carrier.machine().threadLocal(this, null);
  }
}
