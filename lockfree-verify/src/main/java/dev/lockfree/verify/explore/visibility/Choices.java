package dev.lockfree.verify.explore.visibility;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.memory.Mode;
import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists the choices of a step, and follows the execution so as to know them. */
public final class Choices {
  private final Settings settings;
  private final Assumptions assumptions;
  private final @Nullable WeakMemory weak;

  /** For each thread, the site of a weak compare-and-set that has just failed spuriously. */
  private @Nullable Site[] justFailed = {};

  /** Takes null for sequential consistency. */
  public Choices(Settings settings, Assumptions assumptions, @Nullable WeakMemory weak) {
    this.settings = settings;
    this.assumptions = assumptions;
    this.weak = weak;
  }

  /** The plainest comes first. */
  public List<Choice> of(Step step) {
    int thread = step.thread();
    if (step.type() != Step.Type.ACCESS || step.at().isSync()) {
      return alternatives(thread, step.alternatives());
    }
    boolean mayFail =
        step.access().kind() == Access.Kind.WEAK_COMPARE_AND_SET && !hasJustFailed(step);
    if (weak != null) {
      return weak.choices(step, mayFail);
    }
    return mayFail && step.wouldWrite(step.at().value())
        ? List.of(new Choice.Run(thread), new Choice.FailSpuriously(thread, 0))
        : List.of(new Choice.Run(thread));
  }

  private static List<Choice> alternatives(int thread, int count) {
    if (count == 1) {
      return List.of(new Choice.Run(thread));
    }
    List<Choice> all = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      all.add(i == 0 ? new Choice.Run(thread) : new Choice.Branch(thread, i));
    }
    return all;
  }

  private boolean hasJustFailed(Step step) {
    return step.thread() < justFailed.length && justFailed[step.thread()] == step.site();
  }

  /** To be given every event, by the thread that made it. */
  public void taken(Event event) {
    if (event.step.access().kind() == Access.Kind.WEAK_COMPARE_AND_SET && !event.isSilent()) {
      noteWeakUpdate(event);
    }
    if (weak != null) {
      weak.taken(event);
    } else if (!event.races.isEmpty() && event.isAccess() && !event.at().isSync()) {
      noteRace(event);
    }
  }

  private void noteWeakUpdate(Event event) {
    int thread = event.thread();
    if (event.writes && hasJustFailed(event.step) && !event.step.isInsideConcurrentJdk()) {
      assumptions.assume(Assumption.Kind.SPURIOUS_FAILURES, event.site());
    }
    if (thread >= justFailed.length) {
      justFailed = Arrays.copyOf(justFailed, 2 * thread + 1);
    }
    justFailed[thread] = event.failsSpuriously() ? event.site() : null;
  }

  /** Where only volatile accesses race, every model is sequentially consistent (JLS 17.4.5). */
  private void noteRace(Event event) {
    boolean ordered = isVolatile(event);
    for (int i = 0; ordered && i < event.races.size(); i++) {
      ordered = isVolatile(event.races.get(i));
    }
    if (ordered) {
      return;
    } else if (!event.step.isInsideConcurrentJdk()) {
      assumptions.assume(Assumption.Kind.SEQUENTIAL_CONSISTENCY, event.site());
    } else if (settings.raceFree()) {
      assumptions.trust(event.site().className, event.site());
    }
  }

  private static boolean isVolatile(Event event) {
    return !event.isAccess() || event.mode() == Mode.VOLATILE;
  }
}
