package dev.lockfree.verify.check;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Model;
import dev.lockfree.verify.model.Models;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides linearizability in real time: object by object, each by the best algorithm for it. */
final class Linearizability<S> {
  private static final long FIRST_ALLOWANCE = 100_000;

  private final Model<S> model;
  private final Budget budget;

  Linearizability(Model<S> model, Budget budget) {
    this.model = model;
    this.budget = budget;
  }

  Answer decide(Call[] calls) {
    return eachObject(calls, this::decideObject, budget);
  }

  /** Takes objects in turn with growing allowances, so that a hard one cannot hide a failure. */
  static Answer eachObject(Call[] calls, Function<Call[], Answer> decider, Budget budget) {
    List<Call[]> left = Calls.splitByKey(calls);
    if (left.size() == 1) {
      return decider.apply(calls);
    }
    List<Answer> answers = new ArrayList<>();
    double done = 0;
    for (long allowance = FIRST_ALLOWANCE; !left.isEmpty(); allowance *= 4) {
      List<Call[]> hard = new ArrayList<>();
      for (Call[] part : left) {
        budget.beginPart(done / calls.length, (double) part.length / calls.length);
        long steps = left.size() == 1 ? Budget.UNLIMITED : allowance + 200L * part.length;
        Answer answer = budget.attempt(steps, () -> decider.apply(part));
        if (answer == null) {
          hard.add(part);
        } else if (answer.isYes()) {
          answers.add(answer);
          done += part.length;
        } else {
          return Answer.NO;
        }
      }
      left = hard;
    }
    return Answer.yes(() -> Calls.merge(answers));
  }

  Answer decideObject(Call[] calls) {
    Answer answer = Answer.UNDECIDED;
    if (model instanceof BuiltInModel<S> builtIn) {
      Supplier<Answer> search = () -> search(calls, new ModelMachine<>(model, calls));
      answer =
          switch (builtIn.kind()) {
            case QUEUE, UNORDERED_QUEUE, STACK, PRIORITY_QUEUE -> collection(calls, builtIn);
            case REGISTER, CAS_REGISTER, MUTEX -> register(calls, plainInitial(), false, search);
            case SET -> set(calls).decide();
            case KV, MULTI_REGISTER -> Answer.UNDECIDED;
          };
    }
    return answer.isDecided() ? answer : search(calls, new ModelMachine<>(model, calls));
  }

  SetCheck set(Call[] calls) {
    return new SetCheck(calls, (Set<?>) model.initial(), this::element);
  }

  private Answer element(Call[] calls, boolean present) {
    List<@Nullable Object> start = new ArrayList<>();
    if (present && calls.length > 0) {
      start.add(calls[0].invocation().argument(0));
    }
    Supplier<Answer> search =
        () -> search(calls, new ModelMachine<>(Models.named("set", start), calls));
    return register(calls, present, false, search);
  }

  private @Nullable Object plainInitial() {
    S initial = model.initial();
    return initial instanceof Optional<?> value ? value.orElse(null) : initial;
  }

  /** Whether a register's, a mutex's or one element's calls fail whatever state they start in. */
  boolean failsFromAnyState(Call[] calls) {
    Answer answer = register(calls, null, true, () -> Answer.UNDECIDED);
    return answer.isDecided() && !answer.isYes();
  }

  /** Alternates with the search, which is quicker to find a pass when very many calls overlap. */
  private Answer register(
      Call[] calls, @Nullable Object initial, boolean fromAnyState, Supplier<Answer> search) {
    RegisterCheck check = new RegisterCheck(calls, initial, fromAnyState, budget);
    if (!check.applies()) {
      return search.get();
    }
    for (int variants = 1; ; variants = Math.min(variants * 4, 1 << 22)) {
      long before = budget.steps();
      Answer answer = check.decide(variants);
      if (!answer.isDecided()) {
        answer = budget.attempt(Math.min((budget.steps() - before) / 16, 1 << 21), search::get);
      }
      if (answer != null && answer.isDecided()) {
        return answer;
      }
    }
  }

  /** The monitors start empty, so the first contents become calls before all the others. */
  private Answer collection(Call[] calls, BuiltInModel<S> builtIn) {
    List<?> contents = (List<?>) builtIn.initial();
    if (contents.isEmpty()) {
      return CollectionCheck.decide(calls, builtIn.kind(), budget);
    }
    List<Call> longer = new ArrayList<>();
    for (Object element : contents) {
      Invocation add = Invocation.of(builtIn.operations().get(0), element);
      longer.add(new Call(-1, -1, null, add, null, 2 * longer.size(), 2 * longer.size() + 1, 0, 0));
    }
    int shift = 2 * contents.size();
    Map<Call, Call> originals = new IdentityHashMap<>();
    for (Call call : calls) {
      if (Math.max(call.invoked(), call.isPending() ? 0 : call.returned()) >= Call.NEVER - shift) {
        return Answer.UNDECIDED;
      }
      int returned = call.isPending() ? Call.NEVER : call.returned() + shift;
      longer.add(call.withPositions(call.invoked() + shift, returned));
      originals.put(longer.get(longer.size() - 1), call);
    }
    Answer answer = CollectionCheck.decide(Calls.toArray(longer), builtIn.kind(), budget);
    return answer.isYes() ? Answer.yes(() -> Calls.restore(answer.order(), originals)) : answer;
  }

  private Answer search(Call[] calls, Machine<?> machine) {
    return Search.decide(calls, machine, Precedence.REAL_TIME, budget);
  }
}
