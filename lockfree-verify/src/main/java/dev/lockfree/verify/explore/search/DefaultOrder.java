package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Step;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes the plainest schedule: no preemption, no stale read, and time passes only when it must. */
public final class DefaultOrder implements Strategy {
  /** Threads that keep disturbing each other's spins could do so for ever. */
  private static final int MAX_SPINS = 64;

  /** The steps that a strategy which samples considers. */
  static final Predicate<Step> WORTH_TAKING =
      step -> {
        LoopRound round = LoopRound.before(step);
        return round == null || round.spins() <= MAX_SPINS;
      };

  @Override
  public @Nullable Choice pick(Enabled enabled) {
    return run(first(enabled, WORTH_TAKING));
  }

  static @Nullable Choice run(@Nullable Step step) {
    return step == null ? null : new Choice.Run(step.thread());
  }

  /** The running thread if it can go on, since a handover is slow; or else the next that can. */
  static @Nullable Step first(Enabled enabled, Predicate<Step> allowed) {
    int running = enabled.running();
    LoopRound round = enabled.runningRound();
    boolean yields = round != null && round.kind() != LoopRound.Kind.COUNTING;
    if (!yields
        && running >= 0
        && enabled.isReady(running)
        && allowed.test(enabled.step(running))) {
      return enabled.step(running);
    }
    for (int i = 0; i < enabled.size(); i++) {
      int index = yields ? (running + 1 + i) % enabled.size() : i;
      Step step = enabled.step(index);
      if (enabled.isReady(index) && allowed.test(step)) {
        // Busy threads may be going round until a sleeper tells them to stop.
        LoopRound own = LoopRound.before(step);
        boolean busy = own != null && own.kind() == LoopRound.Kind.BUSY;
        Step sleeper = busy ? sleeper(enabled, allowed) : null;
        return sleeper != null ? sleeper : step;
      }
    }
    Step due = enabled.due() < 0 ? null : enabled.step(enabled.due());
    return due != null && allowed.test(due) ? due : sleeper(enabled, allowed);
  }

  private static @Nullable Step sleeper(Enabled enabled, Predicate<Step> allowed) {
    for (int i = 0; i < enabled.size(); i++) {
      if (!enabled.isReady(i) && !enabled.isFutile(i) && allowed.test(enabled.step(i))) {
        return enabled.step(i);
      }
    }
    return null;
  }
}
