package dev.lockfree.verify.model;

import dev.lockfree.verify.history.Invocation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Registers read and written in transactions. Each argument of {@code txn} is an invocation, {@code
 * read(key)} or {@code write(key, value)}, and its result lists what the reads saw. The state
 * leaves out the keys that hold the default, so that equal contents are equal maps.
 */
final class MultiRegisterModel extends BuiltInModel<Map<Object, @Nullable Object>> {
  private final @Nullable Object fallback;
  private final Map<Object, @Nullable Object> initial;

  /** Starts with the entries of a map and nil elsewhere, or with any other value at every key. */
  MultiRegisterModel(@Nullable Object start) {
    super(Kind.MULTI_REGISTER, "txn");
    fallback = start instanceof Map ? null : start;
    Map<Object, @Nullable Object> state = new LinkedHashMap<>();
    if (start instanceof Map<?, ?> entries) {
      for (Map.Entry<?, ?> entry : entries.entrySet()) {
        write(state, requireKey(entry.getKey()), entry.getValue());
      }
    }
    initial = Collections.unmodifiableMap(state);
  }

  @Override
  public Map<Object, @Nullable Object> initial() {
    return initial;
  }

  @Override
  public List<Step<Map<Object, @Nullable Object>>> step(
      Map<Object, @Nullable Object> state, int thread, Invocation invocation) {
    if (!invocation.operation().equals("txn")) {
      throw unknown(invocation.operation());
    }
    Map<Object, @Nullable Object> changed = null;
    List<@Nullable Object> reads = new ArrayList<>();
    for (Object argument : invocation.arguments()) {
      if (!(argument instanceof Invocation access)) {
        throw new IllegalArgumentException("txn takes invocations, not " + Values.brief(argument));
      }
      Object key = requireKey(access.argument(0));
      switch (access.operation()) {
        case "read" -> reads.add((changed == null ? state : changed).getOrDefault(key, fallback));
        case "write" -> {
          changed = changed == null ? new LinkedHashMap<>(state) : changed;
          write(changed, key, access.argument(1));
        }
        default -> throw new IllegalArgumentException("txn holds reads and writes, not " + access);
      }
    }
    return Step.only(reads, changed == null ? state : Collections.unmodifiableMap(changed));
  }

  private void write(Map<Object, @Nullable Object> state, Object key, @Nullable Object value) {
    if (Objects.equals(value, fallback)) {
      state.remove(key);
    } else {
      state.put(key, value);
    }
  }

  @Override
  Invocation readInvocation(String operation, @Nullable Object value) {
    return read(value).invocation();
  }

  @Override
  public Completion completion(Invocation invocation, @Nullable Object value) {
    Completion completion = read(value);
    if (!completion.invocation().equals(invocation)) {
      throw new IllegalArgumentException(
          Values.brief(completion.invocation()) + " does not complete " + Values.brief(invocation));
    }
    return new Completion(invocation, completion.result());
  }

  private static Completion read(@Nullable Object value) {
    if (!(value instanceof List<?> parts)) {
      throw malformed(value);
    }
    List<@Nullable Object> accesses = new ArrayList<>(parts.size());
    List<@Nullable Object> reads = new ArrayList<>();
    for (Object part : parts) {
      if (!(part instanceof List<?> access) || access.size() < 2 || access.size() > 3) {
        throw malformed(part);
      }
      String name = String.valueOf(access.get(0)).toLowerCase(Locale.ROOT);
      Object key = requireKey(access.get(1));
      if (name.equals("r") || name.equals("read")) {
        accesses.add(Invocation.of("read", key));
        reads.add(access.size() == 3 ? access.get(2) : null);
      } else if (access.size() == 3 && (name.equals("w") || name.equals("write"))) {
        accesses.add(Invocation.of("write", key, access.get(2)));
      } else {
        throw malformed(part);
      }
    }
    return new Completion(new Invocation("txn", Collections.unmodifiableList(accesses)), reads);
  }

  private static Object requireKey(@Nullable Object key) {
    if (key == null) {
      throw new IllegalArgumentException("a register's key cannot be nil");
    }
    return key;
  }

  private static IllegalArgumentException malformed(@Nullable Object value) {
    return new IllegalArgumentException(
        "txn needs a list of [read key value] and [write key value], not " + Values.brief(value));
  }

  @Override
  public boolean returnsValue(Invocation invocation) {
    return true;
  }
}
