package dev.lockfree.verify.hooks;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.naming.Names;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** A field of a rewritten class. */
final class FieldSlot extends Slot {
  final Class<?> declarer;
  private final Class<?> type;

  /** Reflection is the quicker to set up, but fails if the type of any other field is missing. */
  private final @Nullable Field field;

  private final @Nullable VarHandle handle;

  FieldSlot(Field field) {
    this(
        field.getDeclaringClass(),
        field.getName(),
        field.getType(),
        field.getModifiers(),
        field,
        null);
    field.setAccessible(true);
  }

  FieldSlot(
      Class<?> declarer,
      String name,
      Class<?> type,
      int modifiers,
      @Nullable Field field,
      @Nullable VarHandle handle) {
    super(name, Names.original(declarer.getName()), type, modifiers);
    this.declarer = declarer;
    this.type = type;
    this.field = field;
    this.handle = handle;
  }

  @Override
  void check(@Nullable Object target, int index) {
    Object unused = declarer.cast(requireNonNull(target));
  }

  @Override
  @Nullable Object fit(@Nullable Object target, @Nullable Object value) {
    return isPrimitive() ? super.fit(target, value) : type.cast(value);
  }

  @Override
  public @Nullable Object get(@Nullable Object target, int index) {
    if (field == null) {
      return isStatic() ? requireNonNull(handle).get() : requireNonNull(handle).get(target);
    }
    try {
      return field.get(target);
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot read " + field, e);
    }
  }

  @Override
  public void set(@Nullable Object target, int index, @Nullable Object value) {
    try {
      if (field != null) {
        field.set(target, value);
      } else if (isStatic()) {
        requireNonNull(handle).set(value);
      } else {
        requireNonNull(handle).set(target, value);
      }
    } catch (IllegalAccessException | UnsupportedOperationException ignored) {
      // A final field that only its constructor can write, which it does just after this.
    }
  }
}
