package dev.lockfree.verify.check.graph;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.check.support.Pieces;
import dev.lockfree.verify.history.Call;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@link Versions} off the strings of {@code kv}. A string that is read is spelt as a put or
 * the initial value, and then appends. A read that can be spelt in several ways is left out.
 */
final class TextVersions extends Versions {
  private static final int MAX_SPELLINGS = 10_000;

  /** The texts that can start a variable's string, or follow that, and the versions of each. */
  private record Texts(Pieces pieces, List<List<Version>> versions) {
    void add(Version version) {
      int number = pieces.add(String.valueOf(version.value));
      if (number == versions.size()) {
        versions.add(new ArrayList<>(1));
      }
      versions.get(number).add(version);
    }
  }

  /** A text that may come after so many others in a string, and where it then ends. */
  private record Piece(Version version, int depth, int end) {}

  private final List<Texts> bases = new ArrayList<>();
  private final List<Texts> appends = new ArrayList<>();
  private final Ints matches = new Ints();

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
      bases.add(new Texts(new Pieces(), new ArrayList<>()));
      appends.add(new Texts(new Pieces(), new ArrayList<>()));
      bases.get(variable.index).add(variable.initial);
    }
    for (Access step : Access.of(transaction.call)) {
      boolean puts = step.type() == Access.Type.WRITE;
      if (puts || (!step.isRead() && !"".equals(step.value()))) {
        Version version = new Version(variable, step.value());
        write(new Write(transaction, version));
        (puts ? bases : appends).get(variable.index).add(version);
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

  /** Spells the string depth first, with no append twice. */
  @Override
  @Nullable List<List<Read>> origins(Transaction reader, boolean all) {
    if (!(reader.call.result() instanceof String text)) {
      return List.of();
    }
    int variable = variable(reader, Access.WHOLE).index;
    long enough = budget.steps() + 1_000 + 8L * text.length();
    List<List<Read>> found = new ArrayList<>(1);
    List<Version> spelt = new ArrayList<>();
    Set<Version> used = new HashSet<>();
    Deque<Piece> open = new ArrayDeque<>();
    push(bases.get(variable), text, 0, 0, open);
    while (!open.isEmpty()) {
      Piece piece = open.pop();
      while (spelt.size() > piece.depth) {
        used.remove(spelt.remove(spelt.size() - 1));
      }
      if (used.add(piece.version)) {
        spelt.add(piece.version);
        push(appends.get(variable), text, piece.end, spelt.size(), open);
        if (piece.end == text.length()) {
          found.add(readsOf(spelt, reader));
        }
      }
      if (!all && (found.size() > 1 || budget.steps() > enough)) {
        return null;
      } else if (found.size() > MAX_SPELLINGS) {
        throw new Budget.Exhausted("a value can be made by too many orders of appends", true);
      }
    }
    return found;
  }

  private void push(Texts texts, String text, int from, int depth, Deque<Piece> open) {
    texts.pieces.findAt(text, from, matches);
    for (int i = 0; i < matches.size(); i++) {
      int end = from + texts.pieces.length(matches.get(i));
      for (Version version : texts.versions.get(matches.get(i))) {
        budget.spend(2);
        open.push(new Piece(version, depth, end));
      }
    }
  }

  private List<Read> readsOf(List<Version> spelt, Transaction reader) {
    List<Read> reads = new ArrayList<>(spelt.size());
    for (int i = spelt.size() - 1; i >= 0; i--) {
      Version piece = spelt.get(i);
      Transaction by = reads.isEmpty() ? reader : spelt.get(i + 1).writes.get(0).by;
      Read read = implied[by.index];
      if (read == null || read.version != piece) {
        read = Read.of(by, piece.variable, piece.writes.isEmpty() ? null : piece.writes.get(0));
      }
      implied[by.index] = read;
      reads.add(read);
    }
    return reads;
  }
}
