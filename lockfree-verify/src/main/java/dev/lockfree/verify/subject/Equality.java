package dev.lockfree.verify.subject;

import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives results that are equal by their own {@code equals} the same snapshot, although they may
 * change later or come from different class loaders. It takes two steps.
 *
 * <p>First, each field that {@code equals} ignores is blanked in a private copy. That settles
 * counters, timestamps and caches with no memory of other results. Second, for an {@code equals}
 * that is looser still, such as one that ignores case, the first result of each equivalence class
 * is kept as its representative, and later ones get its snapshot.
 */
final class Equality {
  private static final int MAX_KNOWN = 200_000;
  private static final int MAX_WITH_ONE_HASH = 2000;

  /** Every snapshot seen. */
  private static final Map<Snapshots.Composite, Known> KNOWN = new ConcurrentHashMap<>();

  /** By hash code, oldest first. */
  private static final Map<Integer, List<Known>> REPRESENTATIVES = new ConcurrentHashMap<>();

  /** A snapshot, an object that had it, and the snapshot that stands for it. */
  private record Known(
      Snapshots.Composite snapshot, SoftReference<Object> value, Snapshots.Composite canonical) {}

  private Equality() {}

  /**
   * Blanks those of an object's field values that its {@code equals} can do without.
   *
   * @return a private copy that holds {@code values}, or null if no copy equals the object
   */
  static @Nullable Object reduce(Layout layout, Object value, @Nullable Object[] values) {
    Object whole = layout.make(value, values);
    Object reduced = layout.make(value, values);
    if (whole == null || reduced == null || !areEqual(whole, reduced)) {
      return null;
    }
    for (int i = 0; i < values.length; i++) {
      Object held = values[i];
      values[i] = layout.blank(i);
      Object copy = Objects.equals(values[i], held) ? null : layout.make(value, values);
      if (copy != null && areEqual(whole, copy)) {
        reduced = copy;
      } else {
        values[i] = held;
      }
    }
    return reduced;
  }

  /**
   * The snapshot that stands for all results equal to {@code value}.
   *
   * @param retake takes a snapshot as {@code snapshot} was taken, to see if an object has changed
   */
  static Snapshots.Composite canonical(
      Object value, Snapshots.Composite snapshot, Function<Object, Snapshots.Composite> retake) {
    Known known = KNOWN.get(snapshot);
    if (known != null && value.getClass().isInstance(known.value.get())) {
      return known.canonical;
    }
    // A known snapshot comes here again if its object is gone, or is of another class loader.
    Known own =
        new Known(snapshot, new SoftReference<>(value), known == null ? snapshot : known.canonical);
    boolean room = known != null || KNOWN.size() < MAX_KNOWN;
    int hash = hash(value);
    List<Known> candidates =
        room
            ? REPRESENTATIVES.computeIfAbsent(hash, unused -> new CopyOnWriteArrayList<>())
            : REPRESENTATIVES.getOrDefault(hash, List.of());
    // Joining before looking makes two threads with equal results agree on which came first.
    if (room && candidates.size() < MAX_WITH_ONE_HASH) {
      candidates.add(own);
    }
    if (known != null) {
      KNOWN.put(snapshot, own);
      return own.canonical;
    }
    Known first =
        candidates.stream()
            .filter(other -> other.value == own.value || standsFor(other, value, retake))
            .findFirst()
            .orElse(own);
    if (!room) {
      return first.canonical;
    } else if (first.value != own.value) {
      candidates.remove(own);
    }
    return KNOWN.computeIfAbsent(
            snapshot, unused -> new Known(snapshot, own.value, first.canonical))
        .canonical;
  }

  private static int hash(Object value) {
    try {
      return Layout.of(value.getClass()).hasHashCode ? value.hashCode() : 0;
    } catch (RuntimeException e) {
      return 0; // It uses a field that equals does not.
    }
  }

  private static boolean standsFor(
      Known other, Object value, Function<Object, Snapshots.Composite> retake) {
    Class<?> type = value.getClass();
    Object kept = other.value.get();
    try {
      if (kept != null
          && kept.getClass().getClassLoader() == type.getClassLoader()
          && areEqual(value, kept)
          && retake.apply(kept).equals(other.snapshot)) {
        return true;
      }
    } catch (RuntimeException ignored) {
      // It is changing, so it stands for nothing.
    }
    // One from another class loader can be made again here, if its parts are numbers and strings.
    Layout layout = Layout.of(type);
    List<@Nullable Object> parts = other.snapshot.parts();
    if (!other.snapshot.className().equals(ClassNames.name(type))
        || parts.size() != layout.fields.size()
        || !parts.stream().allMatch(Snapshots::isPlain)) {
      return false;
    }
    Object rebuilt = layout.make(value, parts.toArray());
    return rebuilt != null && areEqual(value, rebuilt);
  }

  private static boolean areEqual(Object one, Object other) {
    try {
      return one.equals(other) && other.equals(one);
    } catch (RuntimeException | AssertionError e) {
      return false; // It needed a blanked field, or casts without asking.
    }
  }
}
