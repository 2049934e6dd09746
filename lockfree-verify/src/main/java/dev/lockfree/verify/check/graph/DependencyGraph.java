package dev.lockfree.verify.check.graph;

import dev.lockfree.verify.check.graph.Versions.Read;
import dev.lockfree.verify.check.graph.Versions.Transaction;
import dev.lockfree.verify.check.graph.Versions.Variable;
import dev.lockfree.verify.check.graph.Versions.Version;
import dev.lockfree.verify.check.graph.Versions.Write;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Precedence;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The edges that hold in every legal order, whatever the order of the writes that no read tells.
 *
 * <p>The first nodes are the transactions. The others are junctions, which order many transactions
 * before many others with few edges.
 */
class DependencyGraph {
  /** The kinds of edge: first those of Adya, and that of the order. */
  enum Label {
    WW,
    WR,
    RW,
    TIME,

    /** Both read one version and overwrite it, so each must be before the other. */
    RIVAL,

    /** A reader saw both, and took the second's value of a register that both wrote. */
    FRACTURED
  }

  final Versions versions;
  final Digraph graph;
  final Precedence order;
  private final int lag;

  /** For each node, an index that no transaction reached from it by junctions alone is below. */
  private final Ints lowest = new Ints();

  /**
   * Starts with the edges of the order, which is one of the three standard ones. With a {@code lag}
   * above 0 the writers keep real time too, and a transaction that only reads may miss about that
   * many of the latest writes of a variable.
   */
  DependencyGraph(Versions versions, Precedence order, int lag) {
    this.lag = lag;
    this.versions = versions;
    this.order = order;
    graph = new Digraph(versions.transactions.length);
    List<Transaction> timed = new ArrayList<>();
    Map<Integer, List<Transaction>> threads = new LinkedHashMap<>();
    for (Transaction transaction : versions.transactions) {
      versions.budget.spend(4);
      lowest.add(transaction.index);
      if (lagOf(transaction) == 0) {
        timed.add(transaction);
      }
      if (order.equals(Precedence.PROGRAM_ORDER)) {
        int thread = transaction.call.thread();
        threads.computeIfAbsent(thread, unused -> new ArrayList<>()).add(transaction);
      }
    }
    addTimeline(timed);
    threads.values().forEach(this::addTimeline);
  }

  /** How many writes behind real time a transaction may read, or {@link Sources#UNTIMED}. */
  int lagOf(Transaction transaction) {
    if (order.equals(Precedence.REAL_TIME) || (lag > 0 && !transaction.writes.isEmpty())) {
      return 0;
    }
    return lag > 0 ? lag : Sources.UNTIMED;
  }

  boolean isJunction(int node) {
    return node >= versions.transactions.length;
  }

  int lowest(int node) {
    return lowest.get(node);
  }

  /** Adds an edge that follows from a read, or that leaves a junction. */
  void add(int from, int to, Label label, @Nullable Read cause) {
    graph.add(from, to);
  }

  private int addJunction(int lowestReached) {
    lowest.add(lowestReached);
    return graph.addNode();
  }

  /** A chain of junctions, one for each moment at which an invocation follows a return. */
  private void addTimeline(List<Transaction> byInvocation) {
    int[] byReturn =
        Ints.sortedBy(Ints.upTo(byInvocation.size()), i -> byInvocation.get(i).call.returned());
    int junction = Digraph.NONE;
    int returned = 0;
    for (Transaction next : byInvocation) {
      int earlier = junction;
      for (;
          byInvocation.get(byReturn[returned]).call.returned() < next.call.invoked();
          returned++) {
        junction = junction == earlier ? addJunction(next.index) : junction;
        graph.add(byInvocation.get(byReturn[returned]).index, junction);
      }
      if (earlier != junction && earlier != Digraph.NONE) {
        graph.add(earlier, junction);
      }
      if (junction != Digraph.NONE) {
        graph.add(junction, next.index);
      }
    }
  }

  /** Adds an edge from each write to the reads that surely saw it. */
  DependencyGraph withReads() {
    for (Transaction transaction : versions.transactions) {
      for (Read read : transaction.reads) {
        if (read.source != null) {
          add(read.source.by.index, transaction.index, read.implied ? Label.WW : Label.WR, read);
        }
      }
    }
    return this;
  }

  /** Returns an order of the nodes that keeps the edges, and otherwise follows time. */
  TopologicalOrder likelyOrder() {
    return new TopologicalOrder(graph, Timing.likelyOrder(versions), versions.budget);
  }

  /** Adds the edges that hold if all transactions see one order, unlike in causal consistency. */
  DependencyGraph withOverwrites() {
    for (Variable variable : versions.variables) {
      versions.budget.spend(1 + 2L * variable.writes.size());
      addUpdates(variable.initial);
      for (Write write : variable.writes) {
        if (write.version != variable.initial && write.version.writes.get(0) == write) {
          addUpdates(write.version);
        }
      }
      addUnplaced(variable.lastPlaced);
    }
    return this;
  }

  /** One that reads a version and overwrites it comes after its other readers. */
  private void addUpdates(Version version) {
    List<Transaction> updaters = new ArrayList<>(0);
    for (Read read : version.reads) {
      if (read.comesNext()) {
        updaters.add(read.by);
      }
    }
    int target = fan(updaters);
    for (int i = 0; target != Digraph.NONE && i < version.reads.size(); i++) {
      Read read = version.reads.get(i);
      if (!read.comesNext()) {
        add(read.by.index, target, Label.RW, read);
      } else if (read.by != updaters.get(0)) {
        add(read.by.index, updaters.get(0).index, Label.RIVAL, read);
        add(updaters.get(0).index, read.by.index, Label.RIVAL, read);
      }
    }
  }

  /** The writes whose place is not known come after the last version whose place is. */
  private void addUnplaced(Version last) {
    Variable variable = last.variable;
    Set<Transaction> readers = new HashSet<>();
    last.reads.forEach(read -> readers.add(read.by));
    List<Transaction> blind = new ArrayList<>();
    for (Write write : variable.writes) {
      if (write.isUnplaced() && !readers.contains(write.by)) {
        blind.add(write.by);
      }
      if (write.isUnplaced() && last != variable.initial) {
        Write placed = last.writes.get(0);
        add(placed.by.index, write.by.index, Label.WW, Read.of(write.by, variable, placed));
      }
    }
    int target = readers.isEmpty() ? Digraph.NONE : fan(blind);
    for (int i = 0; target != Digraph.NONE && i < last.reads.size(); i++) {
      add(last.reads.get(i).by.index, target, Label.RW, last.reads.get(i));
    }
  }

  /** Returns a node that stands for some writers, or {@link Digraph#NONE} for none. */
  private int fan(List<Transaction> writers) {
    if (writers.size() < 2) {
      return writers.isEmpty() ? Digraph.NONE : writers.get(0).index;
    }
    int junction = addJunction(0);
    writers.forEach(writer -> add(junction, writer.index, Label.RW, null));
    return junction;
  }
}
