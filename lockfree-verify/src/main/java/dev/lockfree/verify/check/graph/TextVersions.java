package dev.lockfree.verify.check.graph;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.history.Call;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@link Versions} off the strings of {@code kv}. A string that is read is spelt as a put or
 * the initial value, and then appends. A read that can be spelt in several ways is left out.
 */
final class TextVersions extends Versions {
  private static final int MAX_SPELLINGS = 10_000;

  /** The texts that some calls write, to be looked for inside a string. */
  private static final class Pieces {
    final Map<String, List<Version>> byText = new HashMap<>();
    final Set<Integer> lengths = new TreeSet<>();

    void add(String text, Version version) {
      byText.computeIfAbsent(text, unused -> new ArrayList<>(1)).add(version);
      lengths.add(text.length());
    }
  }

  private final List<Pieces> bases = new ArrayList<>();
  private final List<Pieces> appends = new ArrayList<>();

  /** For each append, the read that it last implied, which the next spelling will likely share. */
  private final @Nullable Read[] implied;

  TextVersions(Call[] calls, String initial, Budget budget) {
    super(calls, key -> initial, false, budget);
    implied = new Read[calls.length];
    for (Transaction transaction : transactions) {
      budget.spend(8);
      addWrite(transaction);
    }
    for (int i = 0; i < calls.length && !isRefuted(); i++) {
      if (Access.reads(calls[i])) {
        addRead(transactions[i]);
      }
    }
    resolve();
  }

  private void addWrite(Transaction transaction) {
    Variable variable = variable(transaction, Access.WHOLE);
    if (variable.index == bases.size()) {
      bases.add(new Pieces());
      appends.add(new Pieces());
      bases.get(variable.index).add(String.valueOf(variable.initial.value), variable.initial);
    }
    for (Access step : Access.of(transaction.call)) {
      boolean puts = step.type() == Access.Type.WRITE;
      String text = step.isRead() ? "" : String.valueOf(step.value());
      if (puts || !text.isEmpty()) {
        Version version = new Version(variable, text);
        write(transaction, version);
        (puts ? bases : appends).get(variable.index).add(text, version);
      }
    }
  }

  private void addRead(Transaction reader) {
    List<List<Read>> spellings = origins(reader, false);
    if (spellings == null) {
      partial = true;
    } else if (spellings.isEmpty()) {
      refute(reader.call);
    } else {
      for (Read part : spellings.get(0)) {
        if (part.by == reader) {
          read(reader, part.version, reader.call.result());
        } else if (part.by.reads.isEmpty()) {
          place(part.by.writes.get(0), part.version, reader);
        } else if (part.by.reads.get(0).version != part.version) {
          refute(reader.call);
        }
      }
    }
  }

  /** Spells the string from its end, with no append twice. */
  @Override
  @Nullable List<List<Read>> origins(Transaction reader, boolean all) {
    if (!(reader.call.result() instanceof String text)) {
      return List.of();
    }
    Variable variable = variable(reader, Access.WHOLE);
    Map<Integer, List<Version>> endingAt = pieces(text, variable);
    List<List<Read>> found = new ArrayList<>(1);
    Deque<Iterator<Version>> untried = new ArrayDeque<>();
    untried.push(endingAt.getOrDefault(text.length(), List.of()).iterator());
    List<Read> reads = new ArrayList<>();
    Set<Transaction> used = new HashSet<>();
    Transaction next = reader;
    for (int end = text.length(), tries = 0; !untried.isEmpty(); budget.step()) {
      if (!all && (found.size() > 1 || tries++ > 1_000 + 8L * text.length())) {
        return null;
      } else if (found.size() > MAX_SPELLINGS) {
        throw new Budget.Exhausted("a value can be made by too many orders of appends", true);
      } else if (untried.element().hasNext()) {
        Version piece = untried.element().next();
        Write write = piece == variable.initial ? null : piece.writes.get(0);
        if (write == null || write.by.call.invocation().operation().equals("put")) {
          found.add(new ArrayList<>(reads));
          found.get(found.size() - 1).add(readOf(next, piece));
        } else if (used.add(write.by)) {
          reads.add(readOf(next, piece));
          next = write.by;
          end -= String.valueOf(piece.value).length();
          untried.push(requireNonNull(endingAt.get(end)).iterator());
        }
      } else {
        untried.pop();
        if (used.remove(next)) {
          Read last = reads.remove(reads.size() - 1);
          next = last.by;
          end += String.valueOf(last.version.value).length();
        }
      }
    }
    return found;
  }

  private Read readOf(Transaction by, Version piece) {
    Read read = implied[by.index];
    if (read == null || read.version != piece) {
      read = Read.of(by, piece.variable, piece.writes.isEmpty() ? null : piece.writes.get(0));
      implied[by.index] = read;
    }
    return read;
  }

  /** Returns the pieces that can end at each offset of a string, with others before them. */
  private Map<Integer, List<Version>> pieces(String text, Variable variable) {
    NavigableMap<Integer, List<Version>> ends = new TreeMap<>();
    extend(text, 0, bases.get(variable.index), ends);
    for (Integer from = ends.ceilingKey(0); from != null; from = ends.higherKey(from)) {
      extend(text, from, appends.get(variable.index), ends);
    }
    return ends;
  }

  private void extend(String text, int from, Pieces pieces, Map<Integer, List<Version>> ends) {
    budget.spend(2L * pieces.lengths.size());
    for (int length : pieces.lengths) {
      int end = from + length;
      List<Version> found =
          end > text.length() ? null : pieces.byText.get(text.substring(from, end));
      if (found != null) {
        ends.merge(end, found, (a, b) -> Stream.concat(a.stream(), b.stream()).toList());
      }
    }
  }
}
