package dev.lockfree.verify.model;

import dev.lockfree.verify.history.Invocation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The queues and the stack. The state lists the elements oldest first, or least first where age
 * does not matter. Removing from an empty one returns null, so null cannot be an element.
 */
final class CollectionModel extends BuiltInModel<List<Object>> {
  /** Which elements may leave next. */
  enum Next {
    OLDEST,
    NEWEST,
    LEAST,
    ANY
  }

  private final Next leaving;
  private final List<Object> initial;
  private final String add;
  private final String remove;

  CollectionModel(Kind kind, Next leaving, List<?> elements, String... operations) {
    super(kind, operations);
    this.leaving = leaving;
    add = operations[0];
    remove = operations[1];
    List<Object> state = new ArrayList<>();
    for (Object element : elements) {
      state.add(requireElement(element));
    }
    if (isSorted()) {
      state.sort(Values.ORDER);
    }
    initial = List.copyOf(state);
  }

  @Override
  public List<Object> initial() {
    return initial;
  }

  @Override
  public List<Step<List<Object>>> step(List<Object> state, int thread, Invocation invocation) {
    String operation = invocation.operation();
    if (operation.equals(add)) {
      return Step.only(null, with(state, requireElement(invocation.argument(0))));
    }
    if (!operations().contains(operation)) {
      throw unknown(operation);
    }
    if (operation.equals("drain")) {
      return Step.only(state, List.of());
    }
    if (state.isEmpty()) {
      return Step.only(null, state);
    }
    List<Step<List<Object>>> steps = new ArrayList<>(1);
    int first = leaving == Next.NEWEST ? state.size() - 1 : 0;
    for (int i = first; i < state.size() && mayLeave(state, first, i); i++) {
      if (i == first || !state.get(i).equals(state.get(i - 1))) {
        steps.add(new Step<>(state.get(i), operation.equals(remove) ? without(state, i) : state));
      }
    }
    return steps;
  }

  private boolean mayLeave(List<Object> state, int first, int index) {
    return index == first
        || leaving == Next.ANY
        || (isSorted() && Values.ORDER.compare(state.get(first), state.get(index)) == 0);
  }

  private boolean isSorted() {
    return leaving == Next.LEAST || leaving == Next.ANY;
  }

  private List<Object> with(List<Object> state, Object element) {
    int index = isSorted() ? Collections.binarySearch(state, element, Values.ORDER) : state.size();
    List<Object> next = new ArrayList<>(state.size() + 1);
    next.addAll(state);
    next.add(index < 0 ? -index - 1 : index, element);
    return Collections.unmodifiableList(next);
  }

  private static List<Object> without(List<Object> state, int index) {
    List<Object> next = new ArrayList<>(state);
    next.remove(index);
    return Collections.unmodifiableList(next);
  }

  private Object requireElement(@Nullable Object value) {
    if (value == null) {
      throw new IllegalArgumentException(add + " needs a value: nil means empty");
    }
    return value;
  }

  @Override
  Invocation readInvocation(String operation, @Nullable Object value) {
    return operation.equals(add)
        ? Invocation.of(add, requireElement(value))
        : Invocation.of(operation);
  }

  @Override
  public Completion completion(Invocation invocation, @Nullable Object value) {
    if (invocation.operation().equals("drain")) {
      return new Completion(invocation, drained(value));
    }
    return new Completion(invocation, returnsValue(invocation) ? value : null);
  }

  /** Clients that log each dequeue themselves end a drain with a word. */
  private static Collection<?> drained(@Nullable Object value) {
    if (value instanceof Collection<?> elements && elements.stream().allMatch(Objects::nonNull)) {
      return elements;
    } else if (value == null || value.toString().matches(":?(exhausted|empty)")) {
      return List.of();
    }
    throw new IllegalArgumentException(
        "drain returns the list of what it dequeued, not " + Values.brief(value));
  }

  @Override
  public boolean returnsValue(Invocation invocation) {
    return !invocation.operation().equals(add);
  }

  @Override
  String unalias(String name) {
    return switch (name) {
      case "enq" -> leaving == Next.NEWEST ? name : add;
      case "deq" -> leaving == Next.NEWEST ? name : remove;
      case "ins" -> "insert";
      default -> name;
    };
  }
}
