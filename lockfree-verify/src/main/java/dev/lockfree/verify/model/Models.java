package dev.lockfree.verify.model;

import dev.lockfree.verify.model.BuiltInModel.Kind;
import dev.lockfree.verify.model.CollectionModel.Next;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The built-in models. The checker has fast algorithms for these. */
public final class Models {
  /** Elle's name for {@code multi-register}. */
  private static final String RW_REGISTER = "rw-register";

  private Models() {}

  /**
   * Returns a queue: {@code enqueue(x)}; {@code dequeue()} and {@code peek()}, null when empty; and
   * {@code drain()}, which dequeues until the queue is empty and returns the list of what it got.
   * The checker lets other calls come between those dequeues.
   */
  public static BuiltInModel<List<Object>> queue() {
    return queueOf(List.of());
  }

  /**
   * Returns a bag: {@code enqueue(x)}, and {@code dequeue()} of any element, null when empty;
   * {@code drain()} is the queue's.
   */
  public static BuiltInModel<List<Object>> unorderedQueue() {
    return bagOf(List.of());
  }

  /** Returns a stack: {@code push(x)}, {@code pop()} and {@code peek()}, null when empty. */
  public static BuiltInModel<List<Object>> stack() {
    return stackOf(List.of());
  }

  /**
   * Returns a priority queue: {@code insert(x)}, and {@code poll()} and {@code peek()} of the least
   * element by {@link #priorityOrder}, null when empty.
   */
  public static BuiltInModel<List<Object>> priorityQueue() {
    return priorityQueueOf(List.of());
  }

  /**
   * Returns the priority queue's order: numbers by size, then strings, then lists, then the rest.
   */
  public static Comparator<@Nullable Object> priorityOrder() {
    return Values.ORDER;
  }

  /**
   * Returns a set: {@code add(x)}, {@code remove(x)} and {@code contains(x)} return booleans as
   * {@link Set}'s do, and {@code read()} returns the whole set.
   */
  public static BuiltInModel<Set<@Nullable Object>> set() {
    return new SetModel(List.of());
  }

  /**
   * Returns a register: {@code read()}, {@code write(x)}, and {@code cas(old, new)}, which returns
   * whether it wrote.
   */
  public static BuiltInModel<Optional<Object>> register(@Nullable Object initial) {
    return new RegisterModel(Kind.CAS_REGISTER, initial);
  }

  /**
   * Returns registers with one operation, {@code txn}. Its arguments are the invocations {@code
   * read(key)} and {@code write(key, value)}, and it returns the list of what the reads saw.
   *
   * @param initial every register's first value, or a map of first values with null for the rest
   */
  public static BuiltInModel<Map<Object, @Nullable Object>> multiRegister(
      @Nullable Object initial) {
    return new MultiRegisterModel(initial);
  }

  /**
   * Returns lists, each empty at first, with one operation, {@code txn}. Its arguments are the
   * invocations {@code read(key)} and {@code append(key, element)}, and it returns the list of the
   * lists that the reads saw.
   */
  public static BuiltInModel<Map<Object, List<@Nullable Object>>> listAppend() {
    return new ListAppendModel(Map.of());
  }

  /** Returns a counter that starts at 0: {@code add(n)}, and {@code read()} of a {@link Long}. */
  public static BuiltInModel<Long> counter() {
    return new CounterModel(0);
  }

  /**
   * Returns a store of strings, each empty at first: {@code get()}, {@code put(s)} and {@code
   * append(s)} act on the call's key.
   */
  public static BuiltInModel<String> keyValue() {
    return new KeyValueModel("");
  }

  /**
   * Returns a lock: {@code acquire()} blocks while it is held, {@code release()} while it is free.
   */
  public static BuiltInModel<Boolean> mutex() {
    return new MutexModel(false);
  }

  /** Returns the names that {@link #named} takes. */
  public static List<String> names() {
    List<String> names = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      names.add(kind.toString());
    }
    names.add(names.indexOf(Kind.MULTI_REGISTER.toString()) + 1, RW_REGISTER);
    return names;
  }

  /**
   * Returns the model of that name, in any letter case.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static BuiltInModel<?> named(String name) {
    return named(name, null);
  }

  /**
   * Returns the model of that name, starting from {@code initial}: a list for the collections
   * (oldest first), a value for the registers, the counter and {@code kv}, a map of lists for
   * {@code list-append}, and {@code "held"} or {@code "free"} for the mutex. Null gives the usual
   * start.
   *
   * @throws IllegalArgumentException if there is no such model, or it cannot start so
   */
  public static BuiltInModel<?> named(String name, @Nullable Object initial) {
    Kind kind = kind(name);
    return switch (kind) {
      case QUEUE -> queueOf(elements(kind, initial));
      case UNORDERED_QUEUE -> bagOf(elements(kind, initial));
      case STACK -> stackOf(elements(kind, initial));
      case PRIORITY_QUEUE -> priorityQueueOf(elements(kind, initial));
      case SET -> new SetModel(elements(kind, initial));
      case REGISTER, CAS_REGISTER -> new RegisterModel(kind, initial);
      case MULTI_REGISTER -> multiRegister(initial);
      case LIST_APPEND -> new ListAppendModel(lists(initial));
      case COUNTER -> new CounterModel(initial == null ? 0 : initial);
      case KV -> new KeyValueModel(initial == null ? "" : initial);
      case MUTEX -> new MutexModel(isHeld(initial));
    };
  }

  private static List<?> elements(Kind kind, @Nullable Object initial) {
    if (initial != null && !(initial instanceof Collection)) {
      throw new IllegalArgumentException(
          kind + " starts as a list such as [1 2], not " + Values.brief(initial));
    }
    return initial instanceof Collection<?> all ? new ArrayList<>(all) : List.of();
  }

  private static Map<?, ?> lists(@Nullable Object initial) {
    if (initial != null && !(initial instanceof Map)) {
      throw new IllegalArgumentException(
          "list-append starts as a map such as {:x [1 2]}, not " + Values.brief(initial));
    }
    return initial instanceof Map<?, ?> lists ? lists : Map.of();
  }

  private static Kind kind(String name) {
    if (name.equalsIgnoreCase(RW_REGISTER)) {
      return Kind.MULTI_REGISTER;
    }
    for (Kind kind : Kind.values()) {
      if (kind.toString().equalsIgnoreCase(name)) {
        return kind;
      }
    }
    throw new IllegalArgumentException(
        "unknown model '" + name + "': choose from " + String.join(", ", names()));
  }

  private static CollectionModel queueOf(List<?> start) {
    return new CollectionModel(
        Kind.QUEUE, Next.OLDEST, start, "enqueue", "dequeue", "peek", "drain");
  }

  private static CollectionModel bagOf(List<?> start) {
    return new CollectionModel(
        Kind.UNORDERED_QUEUE, Next.ANY, start, "enqueue", "dequeue", "drain");
  }

  private static CollectionModel stackOf(List<?> start) {
    return new CollectionModel(Kind.STACK, Next.NEWEST, start, "push", "pop", "peek");
  }

  private static CollectionModel priorityQueueOf(List<?> start) {
    return new CollectionModel(Kind.PRIORITY_QUEUE, Next.LEAST, start, "insert", "poll", "peek");
  }

  private static boolean isHeld(@Nullable Object initial) {
    return switch (String.valueOf(initial).replace(":", "")) {
      case "held", "true" -> true;
      case "free", "false", "null" -> false;
      default ->
          throw new IllegalArgumentException(
              "mutex starts as free or held, not " + Values.brief(initial));
    };
  }
}
