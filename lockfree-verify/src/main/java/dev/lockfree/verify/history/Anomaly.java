package dev.lockfree.verify.history;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is wrong with a history of transactions, by Adya's names as Elle uses them. */
public sealed interface Anomaly {
  /** Returns its name, such as {@code G-single} or {@code garbage-read}. */
  String name();

  /** Returns the transactions that show it, the main ones first. */
  List<Call> calls();

  /**
   * Transactions of which each must take effect before the next, and the last before the first.
   *
   * @param edges the reasons, in order
   */
  record Cycle(List<Dependency> edges) implements Anomaly {
    @Override
    public String name() {
      List<Dependency> all = withReasons();
      String name =
          switch (mildest(edges.stream().map(Dependency::kind).toList(), edges)) {
            case 0 -> count(all, Dependency.Kind.WRITE_READ) == 0 ? "G0" : "G1c";
            case 1 -> "G-single";
            case 2 -> "G-nonadjacent";
            default -> isLostUpdate() ? "lost-update" : "G2-item";
          };
      if (count(all, Dependency.Kind.REAL_TIME) > 0) {
        return name + "-realtime";
      }
      return count(all, Dependency.Kind.PROCESS) > 0 ? name + "-process" : name;
    }

    /**
     * An inferred order of two writes may not be the store's, and then the path behind it is the
     * cycle. Only the mildest of all these cycles is sure, so that one gives the name.
     *
     * @return 0 or 1 for so many anti-dependencies, 2 for more, and 3 if two of them are adjacent
     */
    private static int mildest(List<Dependency.Kind> cycle, List<Dependency> path) {
      int mildest = Math.min(2, Collections.frequency(cycle, Dependency.Kind.READ_WRITE));
      for (int i = 0; i < cycle.size() && mildest == 2; i++) {
        if (cycle.get(i) == Dependency.Kind.READ_WRITE
            && cycle.get((i + 1) % cycle.size()) == Dependency.Kind.READ_WRITE) {
          mildest = 3;
        }
      }
      for (Dependency edge : path) {
        if (!edge.because().isEmpty()) {
          List<Dependency.Kind> otherwise = new ArrayList<>();
          edge.because().forEach(reason -> otherwise.add(reason.kind()));
          otherwise.add(
              edge.kind() == Dependency.Kind.WRITE_WRITE
                  ? Dependency.Kind.READ_WRITE
                  : Dependency.Kind.WRITE_WRITE);
          mildest = Math.max(mildest, mildest(otherwise, edge.because()));
        }
      }
      return mildest;
    }

    /** Two reads of one version of a list differ if either comes after its own appends. */
    private boolean isLostUpdate() {
      return edges.size() == 2
          && count(edges, Dependency.Kind.READ_WRITE) == 2
          && Objects.equals(edges.get(0).key(), edges.get(1).key())
          && (Objects.equals(edges.get(0).fromValue(), edges.get(1).fromValue())
              || withReasons().size() == 2);
    }

    private static long count(List<Dependency> some, Dependency.Kind kind) {
      return some.stream().filter(edge -> edge.kind() == kind).count();
    }

    /** Returns the edges, and then all those that they rest on. */
    public List<Dependency> withReasons() {
      List<Dependency> all = new ArrayList<>(edges);
      for (int i = 0; i < all.size(); i++) {
        all.addAll(all.get(i).because());
      }
      return all;
    }

    @Override
    public List<Call> calls() {
      Set<Call> calls = new LinkedHashSet<>();
      edges.forEach(edge -> calls.add(edge.from()));
      for (Dependency edge : withReasons()) {
        calls.add(edge.from());
        calls.add(edge.to());
        if (edge.witness() != null) {
          calls.add(edge.witness());
        }
      }
      return List.copyOf(calls);
    }
  }

  /**
   * A read that no order of the transactions gives.
   *
   * @param kind what is wrong with it
   * @param reader the transaction that read
   * @param key the register or list
   * @param seen what it read there
   * @param value the value or element at fault
   * @param other the other transaction involved, if any
   */
  record BadRead(
      Kind kind,
      Call reader,
      Object key,
      @Nullable Object seen,
      @Nullable Object value,
      @Nullable Call other)
      implements Anomaly {

    /** The ways in which a read can be wrong. */
    public enum Kind {
      /** No transaction wrote the value. */
      GARBAGE("garbage-read"),
      /** Only the other transaction wrote the value, and it failed. */
      ABORTED("G1a"),
      /** The other transaction wrote the value, but went on to write that key again. */
      INTERMEDIATE("G1b"),
      /** The reader itself writes the value, but only after the read. */
      FUTURE("future-read"),
      /** The reader had itself written or read the value, and should have seen that. */
      INTERNAL("internal"),
      /** The list holds the value twice, though it was appended once. */
      DUPLICATE("duplicate-elements"),
      /** The other transaction's appends, which are the value, are not together and in order. */
      SPLIT("split-appends"),
      /** The other transaction read the value, and neither list is a prefix of the other. */
      INCOMPATIBLE("incompatible-order");

      private final String label;

      Kind(String label) {
        this.label = label;
      }
    }

    @Override
    public String name() {
      return kind.label;
    }

    @Override
    public List<Call> calls() {
      return other == null || other.equals(reader) ? List.of(reader) : List.of(reader, other);
    }
  }
}
