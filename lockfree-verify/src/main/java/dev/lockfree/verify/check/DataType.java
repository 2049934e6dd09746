package dev.lockfree.verify.check;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.collection.CollectionCheck;
import dev.lockfree.verify.check.collection.Discipline;
import dev.lockfree.verify.check.counter.CounterCheck;
import dev.lockfree.verify.check.graph.Encoding;
import dev.lockfree.verify.check.graph.ListPrefixMachine;
import dev.lockfree.verify.check.kv.KeyValueCheck;
import dev.lockfree.verify.check.proof.Candidates;
import dev.lockfree.verify.check.proof.ProofShrinker.Cut;
import dev.lockfree.verify.check.queue.Fifo;
import dev.lockfree.verify.check.queue.Priority;
import dev.lockfree.verify.check.register.RegisterCheck;
import dev.lockfree.verify.check.replay.InPlace;
import dev.lockfree.verify.check.replay.Replay;
import dev.lockfree.verify.check.search.KeyedMachine;
import dev.lockfree.verify.check.search.Machine;
import dev.lockfree.verify.check.search.ModelMachine;
import dev.lockfree.verify.check.search.Search;
import dev.lockfree.verify.check.set.SetCheck;
import dev.lockfree.verify.check.stack.Lifo;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Model;
import dev.lockfree.verify.model.Models;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The algorithms for one model. Only this asks which model it is; a user's gets the defaults. */
final class DataType<S> {
  final Model<S> model;

  /** Decides one object in real time, or leaves it undecided. */
  private @Nullable BiFunction<Call[], Budget, Answer> monitor;

  /** What a search steps in place of the model, or null where it does not suit the calls. */
  private @Nullable BiFunction<Call[], Budget, @Nullable Machine<?>> machine;

  private @Nullable Supplier<InPlace> inPlace;
  private Candidates.@Nullable Listing results;

  /** How the graph reads the calls, if it can. */
  @Nullable Encoding encoding;

  /** The order in which a queue or a stack gives up its elements. */
  @Nullable Discipline discipline;

  boolean transactional;

  /** Whether the graph names a wrong read that the monitor only refutes. */
  boolean locatesByGraph;

  /** How a proof can be cut in real time. */
  Set<Cut> cuts = Set.of();

  DataType(Model<S> model) {
    this.model = model;
    if (!(model instanceof BuiltInModel<S> builtIn)) {
      return;
    }
    S start = model.initial();
    switch (builtIn.kind()) {
      case QUEUE -> collection(builtIn, new Fifo(), ArrayDeque::new);
      case STACK ->
          collection(builtIn, new Lifo(), () -> Collections.asLifoQueue(new ArrayDeque<>()));
      case PRIORITY_QUEUE ->
          collection(
              builtIn, new Priority(true), () -> new PriorityQueue<>(Models.priorityOrder()));
      case UNORDERED_QUEUE -> collection(builtIn, new Priority(false), null);
      case SET -> set((Set<?>) start);
      case REGISTER, CAS_REGISTER -> register(((Optional<?>) start).orElse(null));
      case MUTEX -> mutex(start);
      case KV -> strings((String) start);
      case COUNTER -> monitor = (calls, budget) -> CounterCheck.decide(calls, (Long) start, budget);
      case MULTI_REGISTER -> transactions(Encoding.registers(this::initial));
      case LIST_APPEND -> {
        transactions(Encoding.lists(this::initial));
        machine = (calls, budget) -> ListPrefixMachine.of(calls, this::initial, budget);
      }
    }
  }

  private void collection(
      BuiltInModel<S> builtIn, Discipline order, @Nullable Supplier<Queue<Object>> empty) {
    List<?> start = (List<?>) model.initial();
    discipline = order;
    monitor = (calls, budget) -> CollectionCheck.decide(calls, builtIn, order, budget);
    inPlace = () -> empty == null ? new InPlace.Bag(start) : InPlace.collection(empty.get(), start);
    results = (calls, culprit) -> Candidates.ofCollection(start, calls, culprit);
    cuts = start.isEmpty() ? Set.of(Cut.VALUES) : Set.of();
  }

  private void set(Set<?> start) {
    monitor = (calls, budget) -> SetCheck.decide(calls, start, budget);
    inPlace = () -> InPlace.set(start);
    results = (calls, culprit) -> Calls.isAdd(culprit) ? Candidates.ofUpdate(true) : null;
    cuts = Set.of(Cut.ELEMENTS);
  }

  private void register(@Nullable Object start) {
    monitor = (calls, budget) -> RegisterCheck.decide(calls, start, budget);
    encoding = Encoding.registers(key -> start);
    results = (calls, culprit) -> Candidates.ofRegister(start, calls, culprit);
    cuts = Set.of(Cut.PAST); // That suits values that repeat better than their sources do.
  }

  private void mutex(S held) {
    monitor = (calls, budget) -> RegisterCheck.decide(calls, held, budget);
    results = (calls, culprit) -> Candidates.ofUpdate(false);
    cuts = Set.of(Cut.PAST);
  }

  private void strings(String start) {
    monitor = (calls, budget) -> KeyValueCheck.decide(calls, start, budget);
    encoding = Encoding.strings(start);
    locatesByGraph = true;
    cuts = Set.of(Cut.SOURCES);
  }

  private void transactions(Encoding versions) {
    transactional = true;
    encoding = versions;
    inPlace = () -> new InPlace.Store<>(model);
    cuts = Set.of(Cut.SOURCES);
  }

  /** What a transaction reads at a key at first. */
  private @Nullable Object initial(Object key) {
    Invocation read = Invocation.of("txn", Invocation.of("read", key));
    return ((List<?>) requireNonNull(model.step(model.initial(), 0, read).get(0).result())).get(0);
  }

  /** Decides linearizability of one object in real time. */
  Answer linearizable(Call[] calls, Budget budget) {
    Answer answer = monitor == null ? Answer.UNDECIDED : monitor.apply(calls, budget);
    return answer.isDecided()
        ? answer
        : Search.decide(calls, new ModelMachine<>(model, calls), Precedence.REAL_TIME, budget);
  }

  /** Returns what a search of all objects together steps. */
  Machine<?> machine(Call[] calls, Budget budget) {
    Machine<?> own = machine == null ? null : machine.apply(calls, budget);
    return own != null ? own : KeyedMachine.of(new ModelMachine<>(model, calls), calls);
  }

  /** Whether counting alone shows that no order is legal. */
  boolean isImpossible(Call[] calls) {
    return discipline != null
        && CollectionCheck.removesMoreThanAdded(calls, (List<?>) model.initial());
  }

  /** Returns results that a call might have had, or null if only a search can list them. */
  @Nullable Collection<@Nullable Object> results(Call[] calls, Call culprit) {
    return results == null ? null : results.of(calls, culprit);
  }

  Replay<S> replay(Budget budget) {
    return new Replay<>(model, inPlace, budget);
  }
}
