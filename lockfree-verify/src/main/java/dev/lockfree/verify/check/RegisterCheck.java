package dev.lockfree.verify.check;

import static dev.lockfree.verify.check.RegisterProgram.ANY;

import dev.lockfree.verify.check.Configuration.Step;
import dev.lockfree.verify.history.Call;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides a register by {@linkplain RegisterSweep sweeps}. A narrow one finds most passes, and one
 * that may reuse pending calls finds most failures. Wider ones follow until either is conclusive.
 */
final class RegisterCheck {
  private final RegisterProgram program;
  private final int[] returns;
  private final boolean fromAnyState;
  private final Budget budget;

  RegisterCheck(Call[] calls, @Nullable Object initial, boolean fromAnyState, Budget budget) {
    this.program = new RegisterProgram(calls, initial);
    this.returns = Calls.byReturn(calls);
    this.fromAnyState = fromAnyState;
    this.budget = budget;
  }

  /** Whether sweeps can decide these calls. */
  boolean applies() {
    Call[] calls = program.calls;
    int open = 0;
    int invoked = 0;
    for (int call : returns) {
      for (; invoked < calls.length && calls[invoked].invoked() <= calls[call].returned(); ) {
        open += calls[invoked++].isPending() ? 0 : 1;
      }
      if (open-- > RegisterSweep.SLOTS) {
        return false;
      }
    }
    return !program.isAmbiguous();
  }

  /** Sweeps at one width. */
  Answer decide(int variants) {
    RegisterSweep exact = new RegisterSweep(program, variants, false, false, budget);
    if (exact.run(returns, fromAnyState)) {
      return Answer.yes(() -> order(variants));
    }
    if (exact.truncated) {
      RegisterSweep generous = new RegisterSweep(program, variants, true, false, budget);
      if (generous.run(returns, fromAnyState) || generous.truncated) {
        return Answer.UNDECIDED;
      }
    }
    return Answer.no(exact.failedAt);
  }

  /** Sweeps again to learn the updates, and puts the reads and the hidden writes between them. */
  private List<Call> order(int variants) {
    RegisterSweep sweep = new RegisterSweep(program, variants, false, true, budget);
    sweep.run(returns, fromAnyState);
    List<Step> steps = sweep.steps();
    BitSet applied = new BitSet();
    steps.forEach(step -> applied.set(step.call()));
    Call[] calls = program.calls;
    List<Call> order = new ArrayList<>();
    List<Integer> open = new ArrayList<>();
    int state = program.initial;
    int invoked = 0;
    for (int i = 0; i <= steps.size(); i++) {
      int now = i < steps.size() ? calls[steps.get(i).before()].returned() : Call.NEVER;
      for (; invoked < calls.length && calls[invoked].invoked() <= now; invoked++) {
        if (!calls[invoked].isPending() && !applied.get(invoked)) {
          open.add(invoked);
        }
      }
      int before = state;
      place(open, call -> program.to[call] == ANY && program.allows(call, before), order);
      if (i < steps.size()) {
        int call = steps.get(i).call();
        if (program.isBlindWrite(call)) {
          place(open, program::isBlindWrite, order);
        }
        order.add(calls[call]);
        state = program.to[call];
      }
    }
    return order;
  }

  private void place(List<Integer> open, IntPredicate ready, List<Call> order) {
    open.removeIf(call -> ready.test(call) && order.add(program.calls[call]));
  }
}
