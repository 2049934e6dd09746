package dev.lockfree.verify.check.graph;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.history.Anomaly.BadRead;
import dev.lockfree.verify.history.Anomaly.BadRead.Kind;
import dev.lockfree.verify.history.Call;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads {@link Versions} off registers, where each value is a version. */
final class RegisterVersions extends Versions {
  private final List<Map<@Nullable Object, Version>> byValue = new ArrayList<>();

  /** The versions that a transaction wrote and then overwrote itself. */
  private final Map<Version, Transaction> intermediate = new HashMap<>();

  RegisterVersions(
      Call[] calls, Function<Object, @Nullable Object> initial, boolean thorough, Budget budget) {
    super(calls, initial, thorough, budget);
    for (Transaction transaction : transactions) {
      budget.spend(4 + 4L * transaction.call.invocation().arguments().size());
      add(transaction);
    }
    byValue.clear();
    resolve();
  }

  private void add(Transaction transaction) {
    List<Access> steps = Access.of(transaction.call);
    Map<Object, Access> latest = new HashMap<>();
    Map<Object, Access> written = new LinkedHashMap<>();
    for (Access step : steps) {
      Access earlier = latest.put(step.key(), step);
      if (!step.isRead()) {
        Access hidden = written.put(step.key(), step);
        if (hidden != null && thorough) {
          intermediate.put(version(transaction, hidden), transaction);
        }
      } else if (earlier == null) {
        Read read = read(transaction, version(transaction, step), step.value());
        read.negated = step.type() == Access.Type.READ_OTHER;
      } else if (!Objects.equals(earlier.value(), step.value())) {
        refute(
            new BadRead(
                Kind.INTERNAL, transaction.call, step.key(), step.value(), earlier.value(), null));
      }
    }
    for (Access step : written.values()) {
      write(new Write(transaction, version(transaction, step)));
    }
  }

  private Version version(Transaction transaction, Access step) {
    Variable variable = variable(transaction, step.key());
    if (variable.index == byValue.size()) {
      byValue.add(new HashMap<>());
      byValue.get(variable.index).put(variable.initial.value, variable.initial);
    }
    return byValue
        .get(variable.index)
        .computeIfAbsent(step.value(), value -> new Version(variable, value));
  }

  @Override
  void refuteUnwritten(Read read) {
    Transaction own = read.version.writes.isEmpty() ? null : read.by;
    Transaction writer = intermediate.getOrDefault(read.version, own);
    Kind kind = writer == null ? Kind.GARBAGE : writer == read.by ? Kind.FUTURE : Kind.INTERMEDIATE;
    Call other = writer == null ? null : writer.call;
    refute(new BadRead(kind, read.by.call, read.version.variable.key, read.seen, read.seen, other));
  }
}
