package dev.lockfree.verify.explore.schedule;

import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the steps that the running thread asks for. */
public final class Steps {
  /** The site of a step that is at no place in the code. */
  public static final Site NOWHERE = Site.synthetic("mark");

  /** The steps of a traced execution carry their stacks until those have had so many frames. */
  private static final int MAX_TRACED_FRAMES = 1_000_000;

  /** About so many frames of each stack are the explorer's, and take as long to walk. */
  private static final int OWN_FRAMES = 15;

  private final Settings settings;
  private final ThreadTable threads;

  private int framesLeft;

  public Steps(Settings settings, ThreadTable threads) {
    this.settings = settings;
    this.threads = threads;

    this.framesLeft = settings.tracing() ? MAX_TRACED_FRAMES : 0;
  }

  /** The first step of a new thread. */
  static Step start(int thread, int parallelNumber) {
    return marker(thread, Step.Type.START, NOWHERE, parallelNumber, null, List.of());
  }

  /** A step that is no access. */
  public Step marker(Step.Type type, Site site, @Nullable Object operand) {
    return marker(threads.current().id, type, site, operand, null, stack(site));
  }

  public Step wake(long nanos, Wait wait, Site site) {
    return marker(threads.current().id, Step.Type.WAKE, site, nanos, wait, stack(site));
  }

  private static Step marker(
      int thread,
      Step.Type type,
      Site site,
      @Nullable Object operand,
      @Nullable Wait wait,
      List<StackTraceElement> stack) {
    return new Step(
        thread, type, site, null, Access.READ, null, operand, null, wait, 0, NOWHERE, stack);
  }

  public Step access(
      Location at, Access access, @Nullable Object expected, @Nullable Object operand, Site site) {
    return access(at, access, expected, operand, null, null, site);
  }

  public Step transition(
      Location at, Access access, Transition transition, @Nullable Wait wait, Site site) {
    return access(at, access, null, null, transition, wait, site);
  }

  private Step access(
      Location at,
      Access access,
      @Nullable Object expected,
      @Nullable Object operand,
      @Nullable Transition transition,
      @Nullable Wait wait,
      Site site) {
    ControlledThread self = threads.current();
    return new Step(
        self.id,
        Step.Type.ACCESS,
        site,
        at,
        access,
        expected,
        operand,
        transition,
        wait,
        at.latestOf(self.id) == null ? 0 : self.activity.idleRounds(),
        self.activity.idleLoop(),
        framesLeft <= 0 && needsCaller(at, site) ? CallStacks.callerOfJdk() : stack(site));
  }

  /** Whether it may race, and then counts only if the JDK takes it for the user's own code. */
  private boolean needsCaller(Location at, Site site) {
    return settings.own().isGiven()
        && site.isJdk
        && (at.slot == SyncSlot.FOREIGN
            || (settings.raceFree()
                && !at.isSync()
                && !at.slot.isFinal()
                && !Step.isInsideConcurrentJdk(at.slot, site)));
  }

  private List<StackTraceElement> stack(Site site) {
    if (framesLeft <= 0 || site == NOWHERE) {
      return List.of();
    }
    List<StackTraceElement> stack = CallStacks.current();
    framesLeft -= stack.size() + OWN_FRAMES;
    return stack;
  }
}
