package dev.lockfree.verify.check.graph;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.graph.Versions.Read;
import dev.lockfree.verify.check.graph.Versions.Transaction;
import dev.lockfree.verify.check.graph.Versions.Variable;
import dev.lockfree.verify.check.graph.Versions.Version;
import dev.lockfree.verify.check.graph.Versions.Write;
import dev.lockfree.verify.history.Anomaly.Cycle;
import dev.lockfree.verify.history.Dependency;
import dev.lockfree.verify.history.Dependency.Kind;
import dev.lockfree.verify.history.Precedence;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A dependency graph that keeps the label of each edge and can give its reason: Adya's
 * serialization graph, as far as the reads show it.
 *
 * <p>Where no read tells which write came next after a version, its readers have an edge to each
 * that may have. The store's own graph then has an anti-dependency and some edges between writes in
 * its place, which makes no cycle milder.
 */
final class SerializationGraph extends DependencyGraph {
  private final List<Label> labels =
      new ArrayList<>(Collections.nCopies(graph.edges(), Label.TIME));
  private final List<@Nullable Read> causes =
      new ArrayList<>(Collections.nCopies(graph.edges(), null));

  SerializationGraph(Versions versions, Precedence order) {
    super(versions, order, 0);
    withReads().withOverwrites();
    @Nullable Read[] readOf = new Read[versions.variables.size()];
    for (Transaction reader : versions.transactions) {
      reader.reads.forEach(read -> readOf[read.version.variable.index] = read);
      reader.reads.forEach(read -> addFractured(read, readOf));
    }
  }

  @Override
  void add(int from, int to, Label label, @Nullable Read cause) {
    graph.add(from, to);
    labels.add(label);
    causes.add(cause);
  }

  /** An append that was read is placed, so only registers have such edges. */
  private void addFractured(Read read, @Nullable Read[] readOf) {
    if (read.source != null && read.source.placed == null) {
      for (Write write : read.source.by.writes) {
        versions.budget.step();
        Read other = readOf[write.version.variable.index];
        if (other != null && other.by == read.by && other.source != null && other.source != write) {
          add(write.by.index, other.source.by.index, Label.FRACTURED, other);
        }
      }
    }
  }

  Label label(int link) {
    return labels.get(Digraph.edge(link));
  }

  /** Returns why a link out of a transaction leads to another, perhaps by way of junctions. */
  Dependency reason(int link, int target) {
    Transaction from = versions.transactions[graph.near(link)];
    Transaction to = versions.transactions[target];
    Read read = causes.get(Digraph.edge(link));
    if (read == null) {
      Kind kind = order.equals(Precedence.REAL_TIME) ? Kind.REAL_TIME : Kind.PROCESS;
      return new Dependency(kind, from.call, to.call, null, null, null, null, List.of());
    } else if (label(link) == Label.WR) {
      return writeRead(from, read);
    }
    Write second = requireNonNull(to.writeTo(read.version.variable));
    if (label(link) == Label.RW) {
      return readWrite(read, second, List.of());
    }
    Write first = requireNonNull(from.writeTo(read.version.variable));
    if (label(link) == Label.WW) {
      return writeWrite(first, second, read.implied ? second.placed : first.placed, List.of());
    }
    Stream<Read> seen = read.by.reads.stream().filter(r -> r.source != null && r.source.by == from);
    return writeWrite(first, second, read.by, List.of(writeRead(from, seen.toList().get(0))));
  }

  private static Dependency writeRead(Transaction from, Read read) {
    Object key = read.version.variable.key;
    Object value = read.version.value;
    return new Dependency(
        Kind.WRITE_READ, from.call, read.by.call, key, value, read.seen, null, List.of());
  }

  static Dependency readWrite(Read read, Write write, List<Dependency> because) {
    Object key = write.version.variable.key;
    Object value = write.version.value;
    return new Dependency(
        Kind.READ_WRITE, read.by.call, write.by.call, key, read.seen, value, null, because);
  }

  static Dependency writeWrite(
      Write first, Write second, @Nullable Transaction witness, List<Dependency> because) {
    return new Dependency(
        Kind.WRITE_WRITE,
        first.by.call,
        second.by.call,
        first.version.variable.key,
        first.version.value,
        second.version.value,
        witness == null ? null : witness.call,
        because);
  }

  /** Returns the cycle of some edges, from the transaction that was invoked first. */
  static Cycle cycle(List<Dependency> edges) {
    Dependency first =
        Collections.min(edges, Comparator.comparingInt(edge -> edge.from().invoked()));
    List<Dependency> turned = new ArrayList<>(edges);
    Collections.rotate(turned, -edges.indexOf(first));
    return new Cycle(List.copyOf(turned));
  }

  /** Returns the first two transactions that read one version and both write its key, or null. */
  static @Nullable Cycle lostUpdate(Versions versions) {
    Map<Version, Read> updates = new HashMap<>();
    for (Transaction second : versions.transactions) {
      for (Read read : second.reads) {
        Read first =
            read.certain && !read.implied && read.isUpdate()
                ? updates.putIfAbsent(read.version, read)
                : null;
        if (first != null && first.by != second && first.source == read.source) {
          Variable variable = read.version.variable;
          return new Cycle(
              List.of(
                  readWrite(first, requireNonNull(second.writeTo(variable)), List.of()),
                  readWrite(read, requireNonNull(first.by.writeTo(variable)), List.of())));
        }
      }
    }
    return null;
  }
}
