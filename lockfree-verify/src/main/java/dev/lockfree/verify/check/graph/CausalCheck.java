package dev.lockfree.verify.check.graph;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.graph.Versions.Read;
import dev.lockfree.verify.check.graph.Versions.Transaction;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Precedence;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Causal memory (Ahamad, Neiger, Burns, Kohli and Hutto, 1995): given which writes each read saw,
 * every thread has an order of all writes and its own reads that is legal and keeps causes first.
 * Where values repeat, this backtracks over the writes that a read may have seen.
 */
final class CausalCheck {
  /** The untried origins of a read, and how many calls had taken effect before it was given one. */
  private record Choice(Transaction reader, Iterator<List<Read>> untried, int taken) {}

  private final Versions versions;

  /** The calls that took effect: the required ones, and then those that a chosen origin has. */
  private final List<Transaction> taken = new ArrayList<>();

  /**
   * For each call, the {@linkplain Versions#origins origin} chosen for its read, or an empty list.
   */
  private final List<List<Read>> origins;

  /** After a no, a call that is near the fault; or null. */
  @Nullable Call suspect;

  CausalCheck(Versions versions) {
    this.versions = versions;
    origins = new ArrayList<>(Collections.nCopies(versions.transactions.length, List.of()));
    Stream.of(versions.transactions).filter(call -> call.required).forEach(taken::add);
  }

  boolean holds(BiConsumer<List<Call>, List<Call>> views) {
    for (int i = 0; i < taken.size(); i++) {
      List<List<Read>> only = isOpen(taken.get(i)) ? versions.origins(taken.get(i), false) : null;
      if (only != null && only.isEmpty()) {
        suspect = taken.get(i).call;
        return false;
      } else if (only != null) {
        choose(taken.get(i), only.get(0));
      }
    }
    Deque<Choice> choices = new ArrayDeque<>();
    do {
      Transaction next = taken.stream().filter(this::isOpen).findFirst().orElse(null);
      if (haveViews(next == null ? views : (view, reads) -> {})) {
        if (next == null) {
          return true;
        }
        List<List<Read>> all = new ArrayList<>(requireNonNull(versions.origins(next, true)));
        all.sort(Comparator.comparingInt(origin -> distance(origin.get(0))));
        choices.push(new Choice(next, all.iterator(), taken.size()));
      }
      while (!choices.isEmpty() && !advance(choices.element())) {
        choices.pop();
      }
    } while (!choices.isEmpty());
    return false;
  }

  private boolean isOpen(Transaction reader) {
    return origins.get(reader.index).isEmpty() && Access.reads(reader.call);
  }

  /** The latest source before a read is the likeliest. */
  private int distance(Read read) {
    int source = read.source == null ? -1 : read.source.by.index;
    return source < read.by.index ? read.by.index - source : origins.size() + source;
  }

  private void choose(Transaction reader, List<Read> origin) {
    origins.set(reader.index, origin);
    for (Read read : origin) {
      if (read.source != null && !read.source.by.required) {
        read.source.by.required = true;
        taken.add(read.source.by);
      }
    }
  }

  /** Takes back a choice and makes the next, if there is one. */
  private boolean advance(Choice choice) {
    while (taken.size() > choice.taken) {
      taken.remove(taken.size() - 1).required = false;
    }
    choose(choice.reader, choice.untried.hasNext() ? choice.untried.next() : List.of());
    return !origins.get(choice.reader.index).isEmpty();
  }

  /** Whether each thread has an order in which the reads chosen so far get their origins. */
  private boolean haveViews(BiConsumer<List<Call>, List<Call>> views) {
    Map<Integer, List<Transaction>> readers = new LinkedHashMap<>();
    for (Transaction reader : versions.transactions) {
      if (!origins.get(reader.index).isEmpty()) {
        readers.computeIfAbsent(reader.call.thread(), unused -> new ArrayList<>()).add(reader);
      }
    }
    DependencyGraph causes = new DependencyGraph(versions, Precedence.PROGRAM_ORDER, 0);
    @Nullable Call[] lastReader = new Call[origins.size()];
    readers
        .values()
        .forEach(own -> own.forEach(reader -> addCauses(reader, causes.graph, lastReader)));
    TopologicalOrder order = causes.likelyOrder();
    List<List<Read>> needs = new ArrayList<>(Collections.nCopies(origins.size(), List.of()));
    for (List<Transaction> own : readers.values()) {
      int from = Integer.MAX_VALUE;
      int to = 0;
      for (Transaction reader : own) {
        for (Read read : origins.get(reader.index)) {
          List<Read> earlier = needs.set(read.by.index, List.of(read));
          if (!earlier.isEmpty() && earlier.get(0).source != read.source) {
            suspect = reader.call; // The thread saw one append in two places.
            return false;
          }
          from = Math.min(from, read.source == null ? 0 : order.position(read.source.by.index));
        }
        to = Math.max(to, order.position(reader.index) + 1);
      }
      OrderSearch search = new OrderSearch(causes, order, call -> needs.get(call.index));
      List<Call> view = search.run(from, to);
      if (view == null) {
        suspect = search.stuck;
        return false;
      }
      views.accept(view, own.stream().map(reader -> reader.call).toList());
      own.forEach(
          reader -> origins.get(reader.index).forEach(r -> needs.set(r.by.index, List.of())));
    }
    return true;
  }

  /** Puts a call after the writes that it saw, unless an earlier call of its thread saw them. */
  private void addCauses(Transaction reader, Digraph graph, @Nullable Call[] lastReader) {
    for (Read read : origins.get(reader.index)) {
      versions.budget.step();
      if (read.source != null) {
        Call earlier = lastReader[read.source.by.index];
        if (earlier == null || !Precedence.PROGRAM_ORDER.precedes(earlier, reader.call)) {
          graph.add(read.source.by.index, reader.index);
        }
        lastReader[read.source.by.index] = reader.call;
      }
    }
  }
}
