package dev.lockfree.verify.subject;

import static dev.lockfree.verify.subject.ClassNames.COPY_PREFIX;
import static dev.lockfree.verify.subject.ClassNames.name;

import dev.lockfree.verify.naming.NullMessages;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a call returned or threw into an immutable value whose {@code equals} depends neither
 * on identity nor on the class loader.
 *
 * <p>Null, boxed primitives and strings stay as they are. Arrays and collections become lists, sets
 * and maps. Other objects are compared by {@linkplain Equality their own equals}, or by their
 * fields if they have none and are immutable. The rest are refused, since comparing them could give
 * a wrong verdict.
 */
public final class Snapshots {
  /** An exception, compared by its class alone: messages often hold addresses or timing. */
  public static final class Thrown {
    private final String className;

    /** Asked for its stack only by a report, since some subjects throw in every execution. */
    private final @Nullable Throwable original;

    private final @Nullable String message;

    /** An exception of which only the class is known. */
    public Thrown(String className) {
      this(className, null, null);
    }

    private Thrown(String className, @Nullable Throwable original, @Nullable String message) {
      this.className = className;
      this.original = original;
      this.message = message;
    }

    public String className() {
      return className;
    }

    /** An equal one that takes little memory. */
    public Thrown bare() {
      return new Thrown(className);
    }

    /** Its {@linkplain Frames#clean frames}, if they are known. */
    public List<StackTraceElement> stack() {
      return original == null ? List.of() : Frames.clean(List.of(original.getStackTrace()));
    }

    /** For example {@code IllegalStateException: closed}. */
    public String typeAndMessage() {
      String text =
          message == null ? "" : NullMessages.restore(message).replace(COPY_PREFIX, "").strip();
      return simpleName(className)
          + (text.isEmpty() ? "" : ": ")
          + (text.length() > MAX_MESSAGE ? text.substring(0, MAX_MESSAGE) + "..." : text);
    }

    /** For example {@code IllegalStateException: closed at Pool.java:12}. */
    public String describe() {
      return typeAndMessage() + Frames.at(Frames.blamed(stack()));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Thrown that && className.equals(that.className);
    }

    @Override
    public int hashCode() {
      return className.hashCode();
    }

    @Override
    public String toString() {
      return "throws " + simpleName(className);
    }
  }

  /** An enum constant, or one of the JDK's immutable values. */
  record Atom(String className, String text) {
    @Override
    public String toString() {
      return text;
    }
  }

  /**
   * A record, an entry, an optional or another object, known by its parts.
   *
   * @param shown what a report prints, which has no part in equality
   */
  record Composite(String className, List<@Nullable Object> parts, Supplier<String> shown) {
    Composite(String className, List<@Nullable Object> parts) {
      this(className, parts, () -> show(className, parts));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Composite that
          && className.equals(that.className)
          && parts.equals(that.parts);
    }

    @Override
    public int hashCode() {
      return 31 * className.hashCode() + parts.hashCode();
    }

    @Override
    public String toString() {
      return shown.get();
    }
  }

  /** Shown for a field that {@code equals} ignores, unless it is a number or a string. */
  private static final Atom IGNORED = new Atom("", "_");

  private static final int MAX_MESSAGE = 300;
  private static final int MAX_DEPTH = 32;
  private static final int MAX_ELEMENTS = 100_000;

  private static final Set<Class<?>> PLAIN = Set.copyOf(Literals.TYPES);

  /** The JDK's classes whose text is all there is to them. A URL's equals would use the network. */
  private static final List<String> JDK_VALUES =
      List.of(
          "java.math.",
          "java.time.",
          "java.util.UUID",
          "java.util.Optional",
          "java.net.URL",
          "java.lang.StringB",
          "java.lang.Class");

  private Snapshots() {}

  /**
   * The snapshot of a returned value. A snapshot is its own snapshot.
   *
   * @throws BadSubjectException if it cannot be compared safely
   */
  public static @Nullable Object of(@Nullable Object value) {
    return take(value, 0);
  }

  /**
   * The snapshot of what a call threw.
   *
   * @throws BadSubjectException if it is a fault of the set-up and not a result
   */
  public static Thrown thrown(Throwable thrown) {
    if (thrown instanceof BadSubjectException bad) {
      throw bad;
    }
    if (thrown instanceof LinkageError || thrown instanceof VirtualMachineError) {
      String advice = thrown instanceof NoClassDefFoundError ? "; is the class path whole?" : "";
      throw new BadSubjectException(
          "an operation threw "
              + thrown
              + BadSubjectException.place(thrown.getStackTrace())
              + advice,
          thrown);
    }
    return new Thrown(name(thrown.getClass()), thrown, message(thrown));
  }

  private static @Nullable String message(Throwable thrown) {
    try {
      return thrown.getMessage();
    } catch (RuntimeException e) {
      return null;
    }
  }

  static boolean isPlain(@Nullable Object value) {
    return value == null || PLAIN.contains(value.getClass());
  }

  private static String show(String className, List<@Nullable Object> parts) {
    return parts.stream()
        .map(Snapshots::describe)
        .collect(Collectors.joining(", ", simpleName(className) + "(", ")"));
  }

  /** A snapshot or an argument as a report shows it. */
  public static String describe(@Nullable Object value) {
    if (value instanceof String text) {
      return '"' + text.replace("\\", "\\\\").replace("\n", "\\n").replace("\"", "\\\"") + '"';
    }
    if (value instanceof Character) {
      return "'" + value + "'";
    }
    return String.valueOf(value != null && value.getClass().isArray() ? of(value) : value);
  }

  private static @Nullable Object take(@Nullable Object value, int depth) {
    if (value == null
        || isPlain(value)
        || value instanceof Thrown
        || value instanceof Atom
        || value instanceof Composite) {
      return value;
    }
    Class<?> type = value.getClass();
    if (depth > MAX_DEPTH) {
      throw refuse(type, "is cyclic or nested more than " + MAX_DEPTH + " deep");
    }
    if (value instanceof Enum<?> constant) {
      return new Atom(name(constant.getDeclaringClass()), constant.name());
    }
    if (value instanceof Throwable) {
      return new Atom(name(type), simpleName(name(type)));
    }
    if (value instanceof Optional<?> optional) {
      return new Composite("Optional", takeAll(optional.stream().toList(), depth));
    }
    if (value instanceof Map.Entry<?, ?> entry) {
      return new Composite(
          "Entry", takeAll(Arrays.asList(entry.getKey(), entry.getValue()), depth));
    }
    if (type.isArray() || value instanceof Collection || value instanceof Map) {
      return container(value, depth);
    }
    if (JDK_VALUES.stream().anyMatch(name(type)::startsWith)) {
      return new Atom(name(type), value.toString());
    }
    Layout layout = Layout.of(type);
    if (!layout.hasEquals) {
      return new Composite(name(type), takeAll(immutableFields(layout, value), depth));
    }
    return layout.isOpaque ? opaque(value) : byEquals(layout, value, depth);
  }

  private static Object container(Object value, int depth) {
    if (name(value.getClass()).startsWith("java.util.concurrent.")) {
      throw refuse(value.getClass(), "is a live view that other threads can change");
    }
    if (value instanceof Map<?, ?> map) {
      Map<@Nullable Object, @Nullable Object> copy = new LinkedHashMap<>();
      map.forEach((key, item) -> copy.put(take(key, depth + 1), take(item, depth + 1)));
      return Collections.unmodifiableMap(copy);
    }
    if (value instanceof Collection<?> collection) {
      List<@Nullable Object> items = takeAll(collection, depth);
      return value instanceof Set ? Collections.unmodifiableSet(new LinkedHashSet<>(items)) : items;
    }
    List<@Nullable Object> items = new ArrayList<>();
    for (int i = 0; i < Array.getLength(value); i++) {
      items.add(Array.get(value, i));
    }
    return takeAll(items, depth);
  }

  private static List<@Nullable Object> takeAll(Collection<?> values, int depth) {
    List<@Nullable Object> copies = new ArrayList<>();
    for (Object value : values) {
      if (copies.size() == MAX_ELEMENTS) {
        throw refuse(values.getClass(), "has more than " + MAX_ELEMENTS + " elements");
      }
      copies.add(take(value, depth + 1));
    }
    return Collections.unmodifiableList(copies);
  }

  private static Composite byEquals(Layout layout, Object value, int depth) {
    @Nullable Object[] all = layout.read(value);
    @Nullable Object[] needed = all.clone();
    Object reduced = Equality.reduce(layout, value, needed);
    String name = name(value.getClass());
    if (reduced == null) {
      // Its equals goes by identity somewhere, and no two executions share an object.
      return new Composite(name, takeAll(state(layout, all), depth));
    }
    List<@Nullable Object> parts = takeAll(Arrays.asList(needed), depth);
    Composite canonical =
        Equality.canonical(reduced, new Composite(name, parts), other -> retake(other, depth));
    List<@Nullable Object> shown = new ArrayList<>();
    for (int i = 0; i < all.length; i++) {
      if (isPlain(all[i]) || needed[i] == null) {
        shown.add(isPlain(all[i]) ? all[i] : IGNORED);
      } else {
        shown.add(parts.get(i));
      }
    }
    return new Composite(canonical.className, canonical.parts, () -> show(name, shown));
  }

  /** An object with an equals but with fields that cannot be read, such as a path or a date. */
  private static Composite opaque(Object value) {
    Composite own = retake(value, 0);
    Composite canonical = Equality.canonical(value, own, other -> retake(other, 0));
    return new Composite(canonical.className, canonical.parts, own.shown);
  }

  /** An object's state as it is now, before any account is taken of what it equals. */
  private static Composite retake(Object value, int depth) {
    Layout layout = Layout.of(value.getClass());
    String name = name(value.getClass());
    if (!layout.isOpaque) {
      return new Composite(name, takeAll(Arrays.asList(layout.read(value)), depth));
    }
    String text = String.valueOf(value);
    return new Composite(
        name, Arrays.asList(text, layout.hasHashCode ? value.hashCode() : 0), () -> text);
  }

  private static List<@Nullable Object> immutableFields(Layout layout, Object value) {
    if (layout.isOpaque) {
      throw refuse(value.getClass(), "cannot be compared by value");
    }
    List<Field> state = layout.fields.stream().filter(Snapshots::isState).toList();
    if (state.isEmpty() || !state.stream().allMatch(f -> Modifier.isFinal(f.getModifiers()))) {
      throw refuse(value.getClass(), "has no equals method and is not an immutable value");
    }
    return state(layout, layout.read(value));
  }

  private static List<@Nullable Object> state(Layout layout, @Nullable Object[] values) {
    List<@Nullable Object> state = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      if (isState(layout.fields.get(i))) {
        state.add(values[i]);
      }
    }
    return state;
  }

  private static boolean isState(Field field) {
    int modifiers = field.getModifiers();
    boolean cachedHash = !Modifier.isFinal(modifiers) && field.getName().matches("hash(Code)?");
    return !Modifier.isTransient(modifiers) && !cachedHash;
  }

  private static BadSubjectException refuse(Class<?> type, String why) {
    return new BadSubjectException(
        "a result of type %s %s; return a number, a string, a record or a copied list instead"
            .formatted(name(type), why));
  }

  private static String simpleName(String className) {
    return className.substring(
        Math.max(className.lastIndexOf('.'), className.lastIndexOf('$')) + 1);
  }
}
