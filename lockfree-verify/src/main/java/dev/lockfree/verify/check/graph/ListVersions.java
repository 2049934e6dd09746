package dev.lockfree.verify.check.graph;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.history.Anomaly.BadRead;
import dev.lockfree.verify.history.Anomaly.BadRead.Kind;
import dev.lockfree.verify.history.Call;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@link Versions} off lists. Every read of a list is a prefix of the longest, which gives
 * the order of the appends that it holds; the others come later (Kingsbury and Alvaro).
 */
final class ListVersions extends Versions {
  /** One transaction's appends to one list, which stand together in it. */
  private static final class Run extends Write {
    final List<@Nullable Object> elements;

    /** Where it starts in the list, once a read has told. */
    int start = Integer.MAX_VALUE;

    /** What that read saw. */
    List<?> seenIn = List.of();

    Run(Transaction by, Variable list, List<@Nullable Object> elements) {
      super(by, new Version(list, elements.get(elements.size() - 1)));
      this.elements = elements;
    }
  }

  /** What is known of one list. */
  private static final class Log {
    final Variable variable;
    final int initialSize;

    /** The runs that hold each element: one, unless it is appended again. */
    final Map<@Nullable Object, List<Run>> runsWith = new HashMap<>();

    /** For each element of the longest read, its run; null for those that the list started with. */
    final List<@Nullable Run> runAt = new ArrayList<>();

    List<?> longest;
    boolean repeats;

    Log(Variable variable) {
      this.variable = variable;
      longest = (List<?>) requireNonNull(variable.initial.value);
      initialSize = longest.size();
      runAt.addAll(Collections.nCopies(initialSize, null));
    }
  }

  private final List<Log> logs = new ArrayList<>();

  /**
   * Where an element is appended twice to a list, a read does not say which append it saw. They are
   * guessed to be in order of invocation, or with {@code thorough} that list gives no order.
   */
  ListVersions(
      Call[] calls, Function<Object, @Nullable Object> initial, boolean thorough, Budget budget) {
    super(calls, initial, thorough, budget);
    for (Transaction transaction : transactions) {
      budget.spend(4 + 4L * transaction.call.invocation().arguments().size());
      addAppends(transaction);
    }
    for (int i = 0; i < calls.length && !isSettled(); i++) {
      if (calls[i].hasResult()) {
        addReads(transactions[i]);
      }
    }
    logs.clear();
    resolve();
  }

  private Log log(Transaction user, Object key) {
    Variable variable = variable(user, key);
    if (variable.index == logs.size()) {
      logs.add(new Log(variable));
    }
    return logs.get(variable.index);
  }

  private void addAppends(Transaction transaction) {
    Map<Object, List<@Nullable Object>> appended = new LinkedHashMap<>();
    for (Access step : Access.of(transaction.call)) {
      if (!step.isRead()) {
        appended.computeIfAbsent(step.key(), key -> new ArrayList<>(1)).add(step.value());
      }
    }
    appended.forEach(
        (key, elements) -> {
          Log log = log(transaction, key);
          Run run = new Run(transaction, log.variable, elements);
          write(run);
          for (Object element : elements) {
            List<Run> runs = log.runsWith.computeIfAbsent(element, unused -> new ArrayList<>(1));
            runs.add(run);
            log.repeats |= runs.size() > 1;
          }
        });
  }

  private void addReads(Transaction reader) {
    Map<Object, List<@Nullable Object>> appended = new HashMap<>();
    for (Access step : Access.of(reader.call)) {
      if (!step.isRead()) {
        appended.computeIfAbsent(step.key(), key -> new ArrayList<>(1)).add(step.value());
        continue;
      }
      if (!(step.value() instanceof List<?> seen)) {
        refute(reader.call);
        return;
      }
      budget.spend(4 + seen.size() / 4);
      List<?> own = appended.containsKey(step.key()) ? appended.get(step.key()) : List.of();
      int others = seen.size() - own.size();
      Log log = log(reader, step.key());
      if (others < 0 || !own.equals(seen.subList(others, seen.size()))) {
        new Reading(reader, log, seen, 0).reject(Kind.INTERNAL, own, null);
      } else if (!thorough || !log.repeats) {
        guessed |= log.repeats;
        new Reading(reader, log, seen, others).add();
      } else if (others > log.initialSize) {
        new Reading(reader, log, seen, others).refuteElements(log.initialSize);
      }
    }
  }

  /** One read, of which the first {@code length} elements are from before its transaction. */
  private final class Reading {
    private final Transaction reader;
    private final Log log;
    private final List<?> seen;
    private final int length;

    Reading(Transaction reader, Log log, List<?> seen, int length) {
      this.reader = reader;
      this.log = log;
      this.seen = seen;
      this.length = length;
    }

    void add() {
      int known = log.runAt.size();
      Run own = (Run) reader.writeTo(log.variable);
      // A read that comes after all of its transaction's appends gives their place too.
      boolean showsOwn = own != null && own.elements.size() == seen.size() - length;
      int shown = showsOwn ? seen.size() : length;
      for (int i = 0; i < Math.min(known, shown); i++) {
        if (!Objects.equals(seen.get(i), log.longest.get(i))) {
          refuteDifference(i);
          return;
        }
      }
      if (length < log.initialSize) {
        refute(reader.call);
        return;
      }
      log.longest = shown > known ? seen : log.longest;
      while (log.runAt.size() < length) {
        if (!extend()) {
          return;
        }
      }
      Run last = length == 0 ? null : log.runAt.get(length - 1);
      if (own != null && own.start < length) {
        reject(Kind.FUTURE, own.elements.get(0), reader);
      } else if (last != null && last.start + last.elements.size() > length) {
        reject(Kind.INTERMEDIATE, seen.get(length - 1), last.by);
      } else if (own != null && showsOwn && log.runAt.size() == length) {
        append(own);
      } else if (own == null || !showsOwn || own.start != length) {
        read(reader, last == null ? log.variable.initial : last.version, seen);
      }
    }

    private void append(Run run) {
      run.start = log.runAt.size();
      run.seenIn = seen;
      run.elements.forEach(element -> log.runAt.add(run));
      place(run, log.variable.lastPlaced, reader);
      log.variable.lastPlaced = run.version;
    }

    /** Places the run that starts where the longest read so far ends. */
    private boolean extend() {
      int start = log.runAt.size();
      for (Run run : log.runsWith.getOrDefault(seen.get(start), List.of())) {
        budget.step();
        int end = start + run.elements.size();
        if (run.placed == null
            && run.by != reader
            && end <= length
            && run.elements.equals(seen.subList(start, end))) {
          append(run);
          return true;
        }
      }
      if (!refuteElements(start)) {
        Run run = requireNonNull(log.runsWith.get(seen.get(start))).get(0);
        int rest = length - start;
        if (run.by == reader) {
          reject(Kind.FUTURE, seen.get(start), reader);
        } else if (rest < run.elements.size()
            && run.elements.subList(0, rest).equals(seen.subList(start, length))) {
          reject(Kind.INTERMEDIATE, seen.get(length - 1), run.by);
        } else {
          reject(Kind.SPLIT, run.elements, run.by);
        }
      }
      return false;
    }

    private void refuteDifference(int index) {
      Run run = log.runAt.get(index);
      if (run == null) {
        refute(reader.call); // It does not begin with the initial contents.
      } else if (!refuteElements(index)) {
        reject(Kind.INCOMPATIBLE, run.seenIn, run.placed);
      }
    }

    /**
     * Looks for an element that nobody appended or that stands twice, which is the plainer fault.
     */
    private boolean refuteElements(int from) {
      budget.spend(seen.size());
      Set<@Nullable Object> earlier = new HashSet<>(seen.subList(log.initialSize, from));
      for (Object element : seen.subList(from, seen.size())) {
        List<Run> runs = log.runsWith.get(element);
        if (runs == null) {
          reject(Kind.GARBAGE, element, null);
          return true;
        } else if (!earlier.add(element) && runs.size() == 1) {
          reject(Kind.DUPLICATE, element, runs.get(0).by);
          return true;
        }
      }
      return false;
    }

    void reject(Kind kind, @Nullable Object value, @Nullable Transaction other) {
      Call call = other == null ? null : other.call;
      refute(new BadRead(kind, reader.call, log.variable.key, seen, value, call));
    }
  }
}
