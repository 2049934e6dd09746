package dev.lockfree.verify.check.graph;

import dev.lockfree.verify.check.graph.Versions.Read;
import dev.lockfree.verify.check.graph.Versions.Transaction;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Precedence;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides registers, lists and strings, alone or in transactions, by the dependencies between their
 * calls. An order is one of {@link Precedence}'s three constants.
 */
public final class GraphCheck {
  private final Call[] calls;
  private final Encoding encoding;
  private final Budget budget;
  private final @Nullable Versions versions;

  /** After a no, a call that is near the fault; or null. */
  public @Nullable Call suspect;

  public GraphCheck(Call[] calls, Encoding encoding, Budget budget) {
    this.calls = calls;
    this.encoding = encoding;
    this.budget = budget;
    versions = encoding.decode(calls, false, budget);
  }

  /** Whether values repeat, so that a search of states may do better. */
  public boolean isAmbiguous() {
    return versions != null && versions.ambiguous && !versions.isRefuted();
  }

  /** Whether each read tells which write it saw, so that {@link #decide} is the best way. */
  public boolean isDirect() {
    return versions != null && !versions.guessed && !versions.partial && !isAmbiguous();
  }

  /** Returns the call whose read is wrong in every order, if there is one. */
  public @Nullable Call wrongReader() {
    return versions == null || versions.guessed ? null : versions.refutedBy;
  }

  /** Decides whether some order that keeps {@code order} is legal. It may be undecided. */
  public Answer decide(Precedence order) {
    if (versions == null || (versions.partial && !versions.isRefuted())) {
      return Answer.UNDECIDED;
    }
    List<Call> found = search(versions, order, 0, reader -> reader.reads);
    if (found != null) {
      return Answer.yes(() -> found);
    }
    Versions sure = versions.guessed ? encoding.decode(calls, true, budget) : null;
    return sure == null || search(sure, order, 0, reader -> reader.reads) == null
        ? Answer.NO
        : Answer.UNDECIDED;
  }

  /**
   * Looks for a serial order in which the writers keep real time too, as they do in a store that
   * serves reads from snapshots up to {@code lag} writes old. That leaves far fewer choices. It is
   * never a no.
   */
  public Answer trySnapshots(Precedence order, int lag) {
    List<Call> found =
        versions == null || versions.partial
            ? null
            : search(versions, order, lag, reader -> reader.reads);
    return found == null ? Answer.UNDECIDED : Answer.yes(() -> found);
  }

  /** Whether the reads that have just one possible source already leave no legal order. */
  public boolean isRefutedByCertainReads(Precedence order) {
    Function<Transaction, List<Read>> certain =
        reader -> reader.reads.stream().filter(read -> read.certain).toList();
    return versions != null && !versions.guessed && search(versions, order, 0, certain) == null;
  }

  /** Returns all that those reads add to an order, to prune a search; or null if none is legal. */
  public @Nullable Precedence forced(Precedence order) {
    if (versions == null || versions.guessed) {
      return order;
    }
    return versions.isRefuted()
        ? null
        : ForcedOrder.of(new DependencyGraph(versions, order, 0).withReads(), calls);
  }

  private @Nullable List<Call> search(
      Versions known, Precedence order, int lag, Function<Transaction, List<Read>> reads) {
    suspect = known.refutedBy;
    if (suspect != null) {
      return null;
    }
    DependencyGraph graph = new DependencyGraph(known, order, lag).withReads().withOverwrites();
    OrderSearch search = new OrderSearch(graph, graph.likelyOrder(), reads);
    List<Call> found = search.run(0, graph.graph.nodes());
    suspect = search.stuck;
    return found;
  }

  /**
   * Decides causal consistency of registers or strings. For each thread that reads, {@code views}
   * gets the stretch of its order from the first write that it read to its last read, and those
   * reads. Nothing else may be decided afterwards.
   */
  public boolean isCausal(BiConsumer<List<Call>, List<Call>> views) {
    if (versions != null) {
      CausalCheck check = new CausalCheck(versions);
      boolean holds = check.holds(views);
      suspect = check.suspect;
      return holds;
    }
    // Only a compare-and-set with no result can be legal and not plain. As a pending call it is
    // easier to explain than with either result.
    Call[] odd = Calls.filter(calls, call -> !Access.isPlain(call));
    Call[] easier =
        Stream.of(calls)
            .map(call -> Access.isPlain(call) ? call : Calls.asPending(call))
            .toArray(Call[]::new);
    return Stream.of(odd).noneMatch(Call::hasResult)
        && new GraphCheck(easier, encoding, budget).isCausal((view, reads) -> {})
        && Stream.of(true, false)
            .map(result -> Calls.replace(calls, odd[0].withResult(result)))
            .anyMatch(each -> new GraphCheck(each, encoding, budget).isCausal(views));
  }
}
