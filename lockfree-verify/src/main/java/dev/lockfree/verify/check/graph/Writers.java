package dev.lockfree.verify.check.graph;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the calls that write a value, on registers, lists or strings. */
public final class Writers {
  private final Map<List<@Nullable Object>, List<Call>> byValue = new HashMap<>();
  private final Map<List<@Nullable Object>, List<Call>> byKey = new HashMap<>();

  /** Whether some call appends, so that a read may see many. */
  private boolean appends;

  /** The lengths of the strings that are written. */
  private final Set<Integer> lengths = new HashSet<>();

  /** Takes the calls of a model that has an {@link Encoding}. */
  public Writers(Collection<Call> calls) {
    for (Call call : calls) {
      for (Access step : Access.of(call)) {
        if (!step.isRead()) {
          appends |= step.type() == Access.Type.APPEND;
          if (step.value() instanceof String text) {
            lengths.add(text.length());
          }
          add(byValue, cell(call.key(), step.key(), step.value()), call);
          add(byKey, cell(call.key(), step.key(), null), call);
        }
      }
    }
  }

  private static void add(
      Map<List<@Nullable Object>, List<Call>> index, List<@Nullable Object> cell, Call call) {
    index.computeIfAbsent(cell, unused -> new ArrayList<>(1)).add(call);
  }

  private static List<@Nullable Object> cell(
      @Nullable Object object, Object key, @Nullable Object value) {
    return Arrays.<@Nullable Object>asList(object, key, value);
  }

  /** Returns the calls that write or append a value at a key of an object. */
  public List<Call> of(@Nullable Object object, Object key, @Nullable Object value) {
    return byValue.getOrDefault(cell(object, key, value), List.of());
  }

  /**
   * Returns some calls together with all that they may have read from, these made pending, in order
   * of invocation. Any other pending call could not help to explain them.
   */
  public Call[] withSources(Collection<Call> some, Budget budget) {
    List<Call> found = new ArrayList<>(some);
    Set<Integer> ids = new HashSet<>();
    some.forEach(call -> ids.add(call.id()));
    Set<List<Call>> done = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int i = 0; i < found.size(); i++) {
      for (List<Call> writers : sourcesOf(found.get(i), budget)) {
        if (done.add(writers)) {
          for (Call writer : writers) {
            if (ids.add(writer.id())) {
              found.add(Calls.asPending(writer));
            }
          }
        }
      }
    }
    return Calls.toArray(History.of(found).calls());
  }

  private List<List<Call>> sourcesOf(Call call, Budget budget) {
    List<List<Call>> sources = new ArrayList<>();
    for (Access step : Access.of(call)) {
      if (step.type() == Access.Type.READ_OTHER) {
        sources.add(byKey.getOrDefault(cell(call.key(), step.key(), null), List.of()));
      } else if (step.isRead() && appends && step.value() instanceof String text) {
        for (int length : lengths) {
          budget.spend(1 + text.length() * (1L + length / 16));
          for (int from = 0; from + length <= text.length(); from++) {
            sources.add(of(call.key(), step.key(), text.substring(from, from + length)));
          }
        }
      } else if (step.isRead() && appends && step.value() instanceof List<?> elements) {
        elements.forEach(element -> sources.add(of(call.key(), step.key(), element)));
      } else if (step.isRead()) {
        sources.add(of(call.key(), step.key(), step.value()));
      }
    }
    return sources;
  }
}
