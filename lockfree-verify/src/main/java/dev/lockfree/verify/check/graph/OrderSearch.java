package dev.lockfree.verify.check.graph;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.graph.Versions.Read;
import dev.lockfree.verify.check.graph.Versions.Transaction;
import dev.lockfree.verify.check.graph.Versions.Write;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Call;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Searches for an order of a {@link DependencyGraph} in which every read gets its version.
 *
 * <p>It runs the transactions in the likeliest order, that of time. Where a read of {@code w}'s
 * write sees {@code x}'s instead, {@code x} must go before {@code w} or after the read. That clause
 * goes to a {@link ClauseSolver}, whose choice adds an edge, and the run resumes from the first
 * transaction that moved. So only the pairs that some read tells apart are ever ordered, and a
 * choice that leads to a cycle is undone without disturbing the rest.
 */
final class OrderSearch implements ClauseSolver.Theory {
  private static final int NEAREST_SOURCES = 6;

  /** What a variable of the solver says. */
  private sealed interface Claim {}

  /** One transaction is before another, which has a higher index. */
  private record Before(int first, int second) implements Claim {}

  /** A pending transaction took effect. */
  private record Happened(int transaction) implements Claim {}

  /** A read saw a write, or for null the initial value. */
  private record Saw(Read read, @Nullable Write write) implements Claim {}

  /** A write that the run has applied, at a position, over another. */
  private record Applied(Write write, int position, @Nullable Applied over) {}

  private final Transaction[] transactions;
  private final TopologicalOrder order;
  private final Function<Transaction, List<Read>> reads;
  private final Sources sources;
  private final Digraph graph;
  private final Budget budget;
  private final int fixedEdges;

  private final ClauseSolver solver;
  private final List<Claim> claims = new ArrayList<>();
  private final Map<Claim, Integer> literals = new HashMap<>();
  private final Map<Read, Saw> chosen = new HashMap<>();

  /** The literal behind each edge that the solver has added. */
  private final Ints edgeLiterals = new Ints();

  // The run: which pending transactions it takes, how far it is, and what it has written.
  private final BitSet taken = new BitSet();
  private final @Nullable Applied[] current;
  private final List<Applied> applied = new ArrayList<>();
  private int cursor;

  /** The call at which the search ended, if it failed. */
  @Nullable Call stuck;

  /** Only the given reads of each transaction need be right. The order is changed. */
  OrderSearch(
      DependencyGraph fixed, TopologicalOrder order, Function<Transaction, List<Read>> reads) {
    this.transactions = fixed.versions.transactions;
    this.graph = fixed.graph;
    this.reads = reads;
    this.budget = fixed.versions.budget;
    fixedEdges = graph.edges();
    this.order = order;
    sources = new Sources(fixed::lagOf, budget);
    solver = new ClauseSolver(this, budget);
    current = new Applied[fixed.versions.variables.size()];
  }

  /**
   * Returns the calls in a range of positions, in an order that gives them their reads; or null.
   * The range must hold all those reads and their sources, and nothing outside it moves.
   */
  @Nullable List<Call> run(int from, int to) {
    if (order.afterCycle != Digraph.NONE) {
      stuck = transactions[order.afterCycle].call;
      return null;
    }
    cursor = from;
    try {
      return advance(to) ? result(from, to) : null;
    } finally {
      solver.retractAll();
    }
  }

  private boolean advance(int end) {
    while (cursor < end) {
      budget.step();
      Transaction next = takenAt(cursor);
      Read wrong = next == null ? null : wrongRead(next);
      if (wrong == null) {
        if (next != null) {
          apply(next);
        }
        budget.reached(++cursor, graph.nodes());
      } else if (!mend(wrong)) {
        stuck = wrong.by.call;
        return false;
      }
    }
    return true;
  }

  private List<Call> result(int from, int to) {
    List<Call> all = new ArrayList<>();
    for (int place = from; place < to; place++) {
      Transaction next = takenAt(place);
      if (next != null) {
        all.add(next.call);
      }
    }
    return all;
  }

  private @Nullable Transaction takenAt(int place) {
    int node = order.nodeAt(place);
    return node < transactions.length && isTaken(transactions[node]) ? transactions[node] : null;
  }

  private boolean isTaken(Transaction transaction) {
    return transaction.required || taken.get(transaction.index);
  }

  private int position(Transaction transaction) {
    return order.position(transaction.index);
  }

  private @Nullable Read wrongRead(Transaction transaction) {
    List<Read> needs = reads.apply(transaction);
    for (int i = 0; i < needs.size(); i++) {
      Read read = needs.get(i);
      Applied latest = current[read.version.variable.index];
      if (!read.accepts(latest == null ? null : latest.write)) {
        return read;
      }
    }
    return null;
  }

  private void apply(Transaction transaction) {
    for (int i = 0; i < transaction.writes.size(); i++) {
      Write write = transaction.writes.get(i);
      int variable = write.version.variable.index;
      Applied latest = new Applied(write, cursor, current[variable]);
      current[variable] = latest;
      applied.add(latest);
    }
  }

  private void rewind(int place) {
    cursor = Math.min(cursor, place);
    while (!applied.isEmpty() && applied.get(applied.size() - 1).position >= cursor) {
      Applied undone = applied.remove(applied.size() - 1);
      current[undone.write.version.variable.index] = undone.over;
    }
  }

  /** Gives the solver a clause that the present order breaks. Returns false if it can mend none. */
  private boolean mend(Read read) {
    budget.spend(16);
    Ints clause = new Ints();
    Write source = read.source;
    if (!read.certain) {
      Saw saw = chosen.get(read);
      if (saw == null) {
        return chooseSource(read);
      }
      source = saw.write;
    }
    if (source != null && !isTaken(source.by)) {
      clause.add(literal(new Happened(source.by.index)));
    } else if (source != null && position(source.by) > position(read.by)) {
      clause.add(before(source.by, read.by));
    } else {
      addWaysAround(read, source, clause);
    }
    if (!read.certain) {
      clause.add(literal(new Saw(read, source)) ^ 1);
    }
    return solver.mend(clause.toArray());
  }

  /** The ways to get the first write after a read's source out of its way, the likeliest first. */
  private void addWaysAround(Read read, @Nullable Write source, Ints clause) {
    Applied first = requireNonNull(current[read.version.variable.index]);
    while (first.over != null && first.over.write != source) {
      first = first.over;
    }
    Transaction writer = first.write.by;
    if (!writer.required) {
      clause.add(literal(new Happened(writer.index)) ^ 1);
    }
    boolean writerFirst = source != null && Timing.isWriteEarly(source.by, writer, read.by);
    if (source != null && writerFirst) {
      clause.add(before(writer, source.by));
    }
    clause.add(before(read.by, writer));
    if (source != null && !writerFirst) {
      clause.add(before(writer, source.by));
    }
  }

  /** Picks the nearest of the writes that a read may have seen and that are not yet ruled out. */
  private boolean chooseSource(Read read) {
    Ints clause = new Ints();
    if (!read.by.required) {
      int skipped = literal(new Happened(read.by.index)) ^ 1;
      if (!solver.isFalse(skipped)) {
        return solver.decide(skipped);
      }
      clause.add(skipped);
    }
    Saw best = null;
    int open = 0;
    for (Iterator<@Nullable Write> all = sources.of(read);
        all.hasNext() && open < NEAREST_SOURCES; ) {
      Saw saw = new Saw(read, all.next());
      Integer literal = literals.get(saw);
      if (literal != null && solver.isFalse(literal)) {
        clause.add(literal);
      } else {
        open++;
        best = best == null || distance(saw) < distance(best) ? saw : best;
      }
    }
    if (best != null && open > 1) {
      return solver.decide(literal(best));
    } else if (best != null) {
      clause.add(literal(best));
    }
    return solver.mend(clause.toArray());
  }

  private int distance(Saw saw) {
    return Math.abs(position(saw.read.by) - (saw.write == null ? -1 : position(saw.write.by)));
  }

  private int before(Transaction first, Transaction second) {
    return first.index < second.index
        ? literal(new Before(first.index, second.index))
        : literal(new Before(second.index, first.index)) ^ 1;
  }

  private int literal(Claim claim) {
    Integer literal = literals.get(claim);
    if (literal == null) {
      literal = solver.newLiteral();
      literals.put(claim, literal);
      claims.add(claim);
    }
    return literal;
  }

  @Override
  public int @Nullable [] assume(int literal) {
    Claim claim = claims.get(literal >> 1);
    boolean holds = (literal & 1) == 0;
    if (claim instanceof Before pair) {
      return holds
          ? addEdge(pair.first, pair.second, literal)
          : addEdge(pair.second, pair.first, literal);
    } else if (claim instanceof Happened pending && taken.get(pending.transaction) != holds) {
      taken.set(pending.transaction, holds);
      rewind(order.position(pending.transaction));
    } else if (claim instanceof Saw saw && holds) {
      chosen.putIfAbsent(saw.read, saw);
    }
    return null;
  }

  private int @Nullable [] addEdge(int from, int to, int literal) {
    int firstToMove = order.position(to) < order.position(from) ? order.position(to) : cursor;
    int[] path = order.add(from, to);
    if (path == null) {
      edgeLiterals.add(literal);
      rewind(firstToMove);
      return null;
    }
    Ints clause = new Ints();
    clause.add(literal ^ 1);
    for (int edge : path) {
      if (edge >= fixedEdges) {
        clause.add(edgeLiterals.get(edge - fixedEdges) ^ 1);
      }
    }
    return clause.toArray();
  }

  @Override
  public void retract(int literal) {
    Claim claim = claims.get(literal >> 1);
    if (claim instanceof Before) {
      graph.removeLast();
      edgeLiterals.removeLast();
    } else if (claim instanceof Saw saw && (literal & 1) == 0) {
      chosen.remove(saw.read, saw);
    }
  }
}
