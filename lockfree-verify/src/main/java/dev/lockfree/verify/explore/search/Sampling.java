package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * What the strategies that sample have in common: where they may switch, and their other choices.
 */
abstract class Sampling implements Strategy {
  final SplittableRandom random;
  final RacySites racy;
  private final List<Step> candidates = new ArrayList<>();
  private boolean weak;

  /** How often a step takes another choice than the plainest. */
  private double deviation;

  /** How often a sleep or a timeout may end while a thread is ready. */
  private double earliness;

  Sampling(SplittableRandom random, RacySites racy) {
    this.random = random;
    this.racy = racy;
  }

  @Override
  public void begin(Settings settings, long precision) {
    weak = settings.isWeak();
    deviation = random.nextDouble() / 2;
    earliness = random.nextInt(3) / 2.0;
  }

  @Override
  public final @Nullable Choice pick(Enabled enabled) {
    Step step = next(enabled);
    if (step == null) {
      return null;
    }
    boolean branches = step.alternatives() > 1;
    if (!(branches || weak || step.isAtomic())
        || random.nextDouble() >= (branches ? 2 : 1) * deviation) {
      return new Choice.Run(step.thread());
    }
    List<Choice> choices = enabled.choices(step);
    return choices.get(random.nextInt(choices.size()));
  }

  private @Nullable Step next(Enabled enabled) {
    int index = enabled.running();
    Step running = index < 0 ? null : enabled.step(index);
    LoopRound round = LoopRound.before(running);
    if (running != null && round == null && enabled.isReady(index) && staysWith(running)) {
      return running;
    }
    boolean early =
        random.nextDouble() < earliness || (round != null && round.kind() == LoopRound.Kind.BUSY);
    // A thread that is getting nowhere lets the others run, though one that counts may also go on.
    boolean yields =
        round != null && (round.kind() != LoopRound.Kind.COUNTING || random.nextInt(4) == 0);
    candidates.clear();
    for (int i = 0; i < enabled.size(); i++) {
      if ((early ? !enabled.isFutile(i) : enabled.isReady(i))
          && DefaultOrder.WORTH_TAKING.test(enabled.step(i))
          && !(yields && i == index)) {
        candidates.add(enabled.step(i));
      }
    }
    if (yields) {
      yielded(enabled.runningThread());
    }
    return candidates.isEmpty()
        ? DefaultOrder.first(enabled, DefaultOrder.WORTH_TAKING)
        : among(candidates, running);
  }

  /** Whether the running thread, which could go on, does so with no choice made. */
  boolean staysWith(Step running) {
    return !racy.has(running);
  }

  /** A thread is in a loop that waits for the others. */
  void yielded(int thread) {}

  /**
   * Picks one of some steps, which it may reorder. That of the running thread may be among them.
   */
  abstract Step among(List<Step> steps, @Nullable Step running);

  @Override
  public void taken(Event event) {
    racy.learn(event);
  }
}
