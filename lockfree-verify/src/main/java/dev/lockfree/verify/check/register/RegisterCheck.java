package dev.lockfree.verify.check.register;

import static dev.lockfree.verify.check.register.Transitions.ANY;

import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.check.sweep.BeamSearch;
import dev.lockfree.verify.check.sweep.Trail;
import dev.lockfree.verify.history.Call;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides a register by a beam search over a {@link RegisterSweep}. A dead end is refuted by the
 * calls just before it, started from any state, with lost swaps free to take effect many times.
 */
public final class RegisterCheck {
  private static final int FIRST_WIDTH = 4;
  private static final int FIRST_WINDOW = 4;

  private final Transitions transitions;
  private final RegisterSweep sweep;
  private final Budget budget;

  private RegisterCheck(Transitions transitions, boolean fromAnyState, Budget budget) {
    this.transitions = transitions;
    this.budget = budget;
    sweep = new RegisterSweep(transitions, fromAnyState, budget);
  }

  /** Decides a register, a mutex, or one element of a set, given whether it is there at first. */
  public static Answer decide(Call[] calls, @Nullable Object initial, Budget budget) {
    return isAmbiguous(calls)
        ? Answer.UNDECIDED
        : decide(Transitions.of(calls, initial), false, budget);
  }

  public static Answer decide(Transitions transitions, boolean fromAnyState, Budget budget) {
    return new RegisterCheck(transitions, fromAnyState, budget).search();
  }

  /** Whether a register's, a mutex's or one element's calls fail whatever state they start in. */
  public static boolean failsFromAnyState(Call[] calls, Budget budget) {
    return !isAmbiguous(calls) && !decide(Transitions.of(calls, null), true, budget).isYes();
  }

  /** Whether some completed compare-and-set has no result, and so is two operations in one. */
  private static boolean isAmbiguous(Call[] calls) {
    for (Call call : calls) {
      if (!call.isPending() && !call.hasResult() && call.invocation().operation().equals("cas")) {
        return true;
      }
    }
    return false;
  }

  private Answer search() {
    BeamSearch<RegisterSweep.State> search = new BeamSearch<>(sweep, FIRST_WIDTH, budget);
    RegisterSweep.State survivor = search.run((step, allowance) -> refutes(step));
    if (survivor == null) {
      return Answer.no(sweep.open.lane.returned(search.furthest()));
    }
    Trail trail = survivor.trail;
    return Answer.yes(() -> order(transitions, trail));
  }

  private boolean refutes(int step) {
    int end = sweep.open.lane.returned(step);
    for (long length = FIRST_WINDOW; length < step; length *= 3) {
      int first = step - (int) length;
      int start = Math.min(sweep.open.lane.returned(first), sweep.open.lane.invoked(step));
      budget.spend(step / 8);
      RegisterSweep window = new RegisterSweep(transitions.between(start, end), true, budget);
      int steps = Ints.firstWhere(0, window.steps(), i -> window.open.lane.returned(i) > end);
      if (BeamSearch.refutes(window, steps, budget)) {
        return true;
      }
    }
    return BeamSearch.refutes(sweep, step + 1, budget);
  }

  /** The updates of a trail in order: each hidden write goes before the last write that is not. */
  private static List<Trail> updates(Transitions transitions, @Nullable Trail trail) {
    List<Trail> updates = new ArrayList<>();
    List<Trail> sinceWrite = new ArrayList<>();
    for (Trail entry : Trail.entries(trail)) {
      if (entry.call() < 0) {
        updates.add(new Trail(~entry.call(), entry.position(), null));
        continue;
      }
      if (transitions.isBlindWrite(entry.call())) {
        updates.addAll(sinceWrite);
        sinceWrite.clear();
      }
      sinceWrite.add(entry);
    }
    updates.addAll(sinceWrite);
    return updates;
  }

  /** Puts each read between the updates, in the first state after its invocation that suits it. */
  private static List<Call> order(Transitions transitions, @Nullable Trail trail) {
    Call[] calls = transitions.calls;
    List<Trail> updates = updates(transitions, trail);
    List<Call> order = new ArrayList<>(calls.length);
    Ints reads = new Ints();
    int state = transitions.initial;
    for (int i = 0, invoked = 0; i <= updates.size(); i++) {
      int now = i < updates.size() ? updates.get(i).position() : Call.NEVER;
      for (; invoked < calls.length && calls[invoked].invoked() <= now; invoked++) {
        if (!calls[invoked].isPending() && transitions.to[invoked] == ANY) {
          reads.add(invoked);
        }
      }
      int left = 0;
      for (int j = 0; j < reads.size(); j++) {
        if (transitions.allows(reads.get(j), state)) {
          order.add(calls[reads.get(j)]);
        } else {
          reads.set(left++, reads.get(j));
        }
      }
      reads.truncate(left);
      if (i < updates.size()) {
        order.add(calls[updates.get(i).call()]);
        state = transitions.to[updates.get(i).call()];
      }
    }
    return order;
  }
}
