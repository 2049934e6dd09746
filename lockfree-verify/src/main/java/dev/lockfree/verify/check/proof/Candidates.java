package dev.lockfree.verify.check.proof;

import dev.lockfree.verify.check.search.KeyedMachine;
import dev.lockfree.verify.check.search.Machine;
import dev.lockfree.verify.check.search.ModelMachine;
import dev.lockfree.verify.check.search.Search;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Model;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lists results that a call might have had: all that some order allows, and perhaps more. */
public final class Candidates {
  private Candidates() {}

  /** One model's way to list them. */
  public interface Listing {
    /** Returns null if the result is built from many others, so that they must be searched for. */
    @Nullable Collection<@Nullable Object> of(Call[] calls, Call culprit);
  }

  /** The candidates of a call that returns nothing, or whether it did something. */
  public static Collection<@Nullable Object> ofUpdate(boolean tells) {
    return tells ? List.of(true, false) : Collections.singleton(null);
  }

  /** The values that a register is given, the latest first. */
  public static Collection<@Nullable Object> ofRegister(
      @Nullable Object initial, Call[] calls, Call culprit) {
    if (!culprit.invocation().arguments().isEmpty()) {
      return ofUpdate(culprit.invocation().operation().equals("cas"));
    }
    Set<@Nullable Object> results = new LinkedHashSet<>();
    for (int i = calls.length - 1; i >= 0; i--) {
      List<@Nullable Object> arguments = calls[i].invocation().arguments();
      if (!arguments.isEmpty()) {
        results.add(arguments.get(arguments.size() - 1));
      }
    }
    results.add(initial);
    return results;
  }

  /** What a step costs, in a model that copies its state. */
  private static int weight(Object state) {
    if (state instanceof Collection<?> elements) {
      return elements.size();
    }
    return state instanceof Map<?, ?> entries
        ? entries.size()
        : state instanceof String text ? text.length() / 16 : 0;
  }

  /** The elements that no other call has surely removed, and nothing. */
  public static Collection<@Nullable Object> ofCollection(
      List<?> initial, Call[] calls, Call culprit) {
    if (Calls.isAdd(culprit)) {
      return ofUpdate(false);
    }
    boolean peek = culprit.invocation().operation().equals("peek");
    Map<@Nullable Object, Integer> copies = new LinkedHashMap<>();
    initial.forEach(element -> copies.merge(element, 1, Integer::sum));
    for (Call call : calls) {
      if (Calls.isAdd(call)) {
        copies.merge(call.invocation().argument(0), 1, Candidates::sum);
      } else if (call.hasResult()
          && call.result() != null
          && call.id() != culprit.id()
          && !Calls.onlyObserves(call)
          && (!peek || call.returned() < culprit.invoked())) {
        copies.merge(call.result(), -1, Candidates::sum);
      }
    }
    Set<@Nullable Object> unsure = new HashSet<>();
    for (Call call : calls) {
      if (call.isPending() && Calls.isAdd(call)) {
        unsure.add(call.invocation().argument(0));
      }
    }
    List<@Nullable Object> elements = new ArrayList<>(copies.keySet());
    if (culprit.invocation().operation().equals("pop")) {
      Collections.reverse(elements);
    }
    elements.add(null);
    elements.sort(Comparator.comparing(unsure::contains)); // The likeliest first.
    return elements;
  }

  private static @Nullable Integer sum(Integer a, Integer b) {
    return a + b == 0 ? null : a + b;
  }

  /** Notes what the call gives in every state that a search of some order reaches it in. */
  public static <S> Set<@Nullable Object> searched(
      Model<S> model, Call[] calls, Call culprit, Precedence order, Budget budget) {
    Set<@Nullable Object> results = new LinkedHashSet<>();
    Invocation marked =
        new Invocation(culprit.invocation().operation(), culprit.invocation().arguments());
    Model<S> noting =
        new Model<>() {
          @Override
          public S initial() {
            return model.initial();
          }

          @Override
          public List<Step<S>> step(S state, int thread, Invocation invocation) {
            budget.spend(weight(state));
            List<Step<S>> steps = model.step(state, thread, invocation);
            if (invocation == marked) {
              steps.forEach(step -> results.add(step.result()));
            }
            return steps;
          }
        };
    Call[] noted = Calls.replace(calls, Calls.withInvocation(culprit, marked));
    Machine<S> each = new ModelMachine<>(noting, noted, model instanceof BuiltInModel);
    Search.decide(noted, KeyedMachine.of(each, noted), order, budget);
    return results;
  }
}
