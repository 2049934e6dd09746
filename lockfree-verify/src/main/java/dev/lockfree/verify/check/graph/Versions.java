package dev.lockfree.verify.check.graph;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.history.Anomaly.BadRead;
import dev.lockfree.verify.history.Call;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A history as transactions that read and write versions of variables, whatever its model.
 *
 * <p>A transaction has only the reads that others can affect and the writes that others can see. An
 * append whose place is known reads the version before its own. Some order gives every read its
 * version exactly if some order is legal in the model.
 */
abstract class Versions {
  /** One call. */
  static final class Transaction {
    final int index;
    Call call;
    final List<Read> reads = new ArrayList<>(0);
    final List<Write> writes = new ArrayList<>(0);

    /** Whether it must take effect: it completed, or another that must has read from it. */
    boolean required;

    Transaction(int index, Call call) {
      this.index = index;
      this.call = call;
      this.required = !call.isPending();
    }

    @Nullable Write writeTo(Variable variable) {
      for (int i = 0; i < writes.size(); i++) {
        if (writes.get(i).version.variable == variable) {
          return writes.get(i);
        }
      }
      return null;
    }
  }

  /** A register, list or string. */
  static final class Variable {
    final int index;
    final Object key;
    final Version initial;
    final List<Write> writes = new ArrayList<>(0);

    /** A version that comes before every write that is not {@linkplain Write#placed placed}. */
    Version lastPlaced;

    Variable(int index, Object key, @Nullable Object start) {
      this.index = index;
      this.key = key;
      this.initial = new Version(this, start);
      this.lastPlaced = initial;
    }
  }

  /** A value of a variable. Several writes make the same one if values repeat. */
  static final class Version {
    final Variable variable;
    final @Nullable Object value;
    final List<Write> writes = new ArrayList<>(0);

    /** The reads of it that are {@linkplain Read#certain certain}. */
    final List<Read> reads = new ArrayList<>(0);

    /** The append that some read has seen directly after it. */
    @Nullable Write next;

    Version(Variable variable, @Nullable Object value) {
      this.variable = variable;
      this.value = value;
    }
  }

  /** A transaction's last write of a variable, or all its appends to it. */
  static class Write {
    final Transaction by;
    final Version version;

    /** For an append that some read has seen, and so put in its place, that read's transaction. */
    @Nullable Transaction placed;

    Write(Transaction by, Version version) {
      this.by = by;
      this.version = version;
    }

    /** Whether it took effect, at some unknown place after the last placed version. */
    boolean isUnplaced() {
      return placed == null && by.required;
    }
  }

  /** A transaction's need for a version. */
  static final class Read {
    final Transaction by;
    final Version version;

    /** What the call returned for it. */
    @Nullable Object seen;

    /** Whether it needs any version but this one. */
    boolean negated;

    /** Whether it is no read of the call's, but the place of its append. */
    boolean implied;

    /** Whether it took place and has just one possible source. */
    boolean certain;

    /** That source, or null for the initial value. */
    @Nullable Write source;

    Read(Transaction by, Version version) {
      this.by = by;
      this.version = version;
    }

    /** Returns a read that must see just this write, or for null the initial value. */
    static Read of(Transaction by, Variable variable, @Nullable Write source) {
      Read read = new Read(by, source == null ? variable.initial : source.version);
      read.certain = true;
      read.source = source;
      return read;
    }

    /** Whether its transaction also writes the variable. */
    boolean isUpdate() {
      return by.writeTo(version.variable) != null;
    }

    /** Whether its transaction's write is the next after the version, as far as is known. */
    boolean comesNext() {
      return version.next == null ? isUpdate() : implied || version.next.by == by;
    }

    boolean accepts(@Nullable Write write) {
      Version seen = write == null ? version.variable.initial : write.version;
      return certain ? write == source : (seen == version) != negated;
    }
  }

  final Transaction[] transactions;
  final List<Variable> variables = new ArrayList<>();
  final Budget budget;

  /** Whether to make no guess, and to go on after a read that is wrong. */
  final boolean thorough;

  /** The first call found whose read is wrong in every order. Such a read is left out. */
  @Nullable Call refutedBy;

  /** Those of these reads that have a name. */
  final List<BadRead> badReads = new ArrayList<>();

  /** Whether some other read is left out, so that a pass proves nothing. */
  boolean partial;

  /** Whether a read may have seen any of several writes. */
  boolean ambiguous;

  /** Whether a guess was made, so that a failure proves nothing. */
  boolean guessed;

  private final Function<Object, @Nullable Object> initial;
  private final Map<@Nullable Object, Map<Object, Variable>> byObject = new HashMap<>();

  /** Takes the first value of each key. */
  Versions(
      Call[] calls, Function<Object, @Nullable Object> initial, boolean thorough, Budget budget) {
    this.initial = initial;
    this.thorough = thorough;
    this.budget = budget;
    transactions = new Transaction[calls.length];
    Arrays.setAll(transactions, i -> new Transaction(i, calls[i]));
  }

  Variable variable(Transaction user, Object key) {
    Map<Object, Variable> known = byObject.computeIfAbsent(user.call.key(), k -> new HashMap<>());
    Variable variable = known.get(key);
    if (variable == null) {
      variable = new Variable(variables.size(), key, initial.apply(key));
      known.put(key, variable);
      variables.add(variable);
    }
    return variable;
  }

  void write(Write write) {
    write.by.writes.add(write);
    write.version.writes.add(write);
    write.version.variable.writes.add(write);
  }

  Read read(Transaction by, Version version, @Nullable Object seen) {
    Read read = new Read(by, version);
    read.seen = seen;
    by.reads.add(read);
    return read;
  }

  /** Notes that {@code witness} saw an append directly after a version. */
  void place(Write append, Version after, Transaction witness) {
    append.placed = witness;
    append.by.required = true;
    after.next = append;
    read(append.by, after, null).implied = true;
  }

  void refute(Call reader) {
    refutedBy = refutedBy == null ? reader : refutedBy;
  }

  void refute(BadRead reason) {
    refute(reason.reader());
    badReads.add(reason);
  }

  /** Notes a read of a version that no other transaction leaves. */
  void refuteUnwritten(Read read) {
    refute(read.by.call);
  }

  final boolean isRefuted() {
    return refutedBy != null;
  }

  /** Whether there is no need to read on. */
  final boolean isSettled() {
    return isRefuted() && !thorough;
  }

  /**
   * Returns the ways in which a call with one read can have got its value. Each is a list of reads
   * with their sources: the call's own, and then those implied by the appends that it saw.
   *
   * @param all false to get null unless there is plainly at most one way
   */
  @Nullable List<List<Read>> origins(Transaction reader, boolean all) {
    Read read = reader.reads.get(0);
    Variable variable = read.version.variable;
    List<List<Read>> found = new ArrayList<>(1);
    List<Write> writes = read.negated ? variable.writes : read.version.writes;
    for (int i = -1; i < writes.size() && (all || found.size() < 2); i++) {
      budget.step();
      Write write = i < 0 ? null : writes.get(i);
      if (read.accepts(write) && (write == null || write.by != reader)) {
        found.add(List.of(read.certain ? read : Read.of(reader, variable, write)));
      }
    }
    return all || found.size() < 2 ? found : null;
  }

  /**
   * Applies the rule of saturation once: a write that is not a read's source comes before that
   * source or after the read. So a write that follows the source follows the read, and one that
   * precedes the read precedes the source.
   */
  void infer(
      BiPredicate<Transaction, Transaction> precedes,
      BiConsumer<Read, Write> readFirst,
      BiConsumer<Read, Write> writeFirst) {
    for (Transaction reader : transactions) {
      for (Read read : reader.reads) {
        List<Write> writes = read.certain ? read.version.variable.writes : List.of();
        budget.spend(1 + writes.size() / 8);
        // Backwards, so that the edge of a late write usually covers the earlier ones.
        for (int i = writes.size() - 1; i >= 0; i--) {
          Write other = writes.get(i);
          if (other == read.source || other.by == reader || !other.by.required) {
            continue;
          }
          if (read.source == null || precedes.test(read.source.by, other.by)) {
            readFirst.accept(read, other);
          } else if (precedes.test(other.by, reader)) {
            writeFirst.accept(read, other);
          }
        }
      }
    }
  }

  /** Finds the reads with one source, and the pending calls that those show to have happened. */
  final void resolve() {
    Deque<Transaction> open = new ArrayDeque<>();
    for (Transaction transaction : transactions) {
      if (transaction.required) {
        open.add(transaction);
      }
    }
    while (!open.isEmpty() && !isSettled()) {
      budget.step();
      for (Read read : open.remove().reads) {
        resolve(read);
        if (read.source != null && !read.source.by.required) {
          read.source.by.required = true;
          open.add(read.source.by);
        }
      }
    }
  }

  private void resolve(Read read) {
    int sources = read.version == read.version.variable.initial ? 1 : 0;
    Write source = null;
    for (int i = 0; i < read.version.writes.size() && sources < 2; i++) {
      if (read.version.writes.get(i).by != read.by) {
        source = read.version.writes.get(i);
        sources++;
      }
    }
    if (read.negated || sources > 1) {
      ambiguous = true;
    } else if (sources == 0) {
      refuteUnwritten(read);
    } else {
      read.certain = true;
      read.source = source;
      read.version.reads.add(read);
    }
  }
}
