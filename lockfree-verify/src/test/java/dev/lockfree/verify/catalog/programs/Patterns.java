package dev.lockfree.verify.catalog.programs;

import static dev.lockfree.verify.scenario.Violation.Kind.DEADLOCK;
import static dev.lockfree.verify.scenario.Violation.Kind.EXCEPTION;
import static dev.lockfree.verify.scenario.Violation.Kind.LIVELOCK;

import dev.lockfree.verify.scenario.Violation;
import java.util.List;

/** The index of the broken programs and their twins. */
public final class Patterns {
  /**
   * One bug. Both classes are public and have a public constructor without arguments.
   *
   * @param kind how the broken one fails
   */
  public record Pattern(
      String name,
      Class<? extends Runnable> broken,
      Class<? extends Runnable> fixed,
      Violation.Kind kind) {}

  public static final List<Pattern> ALL =
      List.of(
          of(SingleVariable.CheckThenUse.class, SingleVariable.CheckThenUse.Fixed.class, EXCEPTION),
          of(SingleVariable.LostUpdate.class, SingleVariable.LostUpdate.Fixed.class, EXCEPTION),
          of(
              SingleVariable.DoubleRelease.class,
              SingleVariable.DoubleRelease.Fixed.class,
              EXCEPTION),
          of(
              SingleVariable.DoubleInitialization.class,
              SingleVariable.DoubleInitialization.Fixed.class,
              EXCEPTION),
          of(
              SingleVariable.VisibleIntermediateState.class,
              SingleVariable.VisibleIntermediateState.Fixed.class,
              EXCEPTION),
          of(
              SingleVariable.SplitCriticalSection.class,
              SingleVariable.SplitCriticalSection.Fixed.class,
              EXCEPTION),
          of(
              SingleVariable.WriteUnderReadLock.class,
              SingleVariable.WriteUnderReadLock.Fixed.class,
              EXCEPTION),
          of(
              SingleVariable.ChangeDuringIteration.class,
              SingleVariable.ChangeDuringIteration.Fixed.class,
              EXCEPTION),
          of(
              SingleVariable.SubmitDuringShutdown.class,
              SingleVariable.SubmitDuringShutdown.Fixed.class,
              EXCEPTION),
          of(
              MultiVariable.BufferAndLength.class,
              MultiVariable.BufferAndLength.Fixed.class,
              EXCEPTION),
          of(
              MultiVariable.TableAndEmptyFlag.class,
              MultiVariable.TableAndEmptyFlag.Fixed.class,
              EXCEPTION),
          of(
              MultiVariable.OffsetAndLength.class,
              MultiVariable.OffsetAndLength.Fixed.class,
              EXCEPTION),
          of(MultiVariable.CrossedBounds.class, MultiVariable.CrossedBounds.Fixed.class, EXCEPTION),
          of(
              MultiVariable.MoveBetweenSets.class,
              MultiVariable.MoveBetweenSets.Fixed.class,
              EXCEPTION),
          of(
              MultiVariable.StaleCacheFill.class,
              MultiVariable.StaleCacheFill.Fixed.class,
              EXCEPTION),
          of(MultiVariable.TableAndLog.class, MultiVariable.TableAndLog.Fixed.class, EXCEPTION),
          of(
              MultiVariable.UnvalidatedRead.class,
              MultiVariable.UnvalidatedRead.Fixed.class,
              EXCEPTION),
          of(
              OrderViolations.UseBeforeAssignment.class,
              OrderViolations.UseBeforeAssignment.Fixed.class,
              EXCEPTION),
          of(
              OrderViolations.LatePendingFlag.class,
              OrderViolations.LatePendingFlag.Fixed.class,
              LIVELOCK),
          of(
              OrderViolations.CloseBeforeLastUse.class,
              OrderViolations.CloseBeforeLastUse.Fixed.class,
              EXCEPTION),
          of(
              OrderViolations.SleepForOrder.class,
              OrderViolations.SleepForOrder.Fixed.class,
              EXCEPTION),
          of(
              OrderViolations.NotifyBeforeWait.class,
              OrderViolations.NotifyBeforeWait.Fixed.class,
              DEADLOCK),
          of(
              OrderViolations.SignalBeforeResult.class,
              OrderViolations.SignalBeforeResult.Fixed.class,
              EXCEPTION),
          of(
              OrderViolations.JoinOnWrongStage.class,
              OrderViolations.JoinOnWrongStage.Fixed.class,
              EXCEPTION),
          of(
              OrderViolations.ReplyBeforeRegistration.class,
              OrderViolations.ReplyBeforeRegistration.Fixed.class,
              EXCEPTION),
          of(
              OrderViolations.MissingBarrier.class,
              OrderViolations.MissingBarrier.Fixed.class,
              EXCEPTION),
          of(Deadlocks.CallbackUnderLock.class, Deadlocks.CallbackUnderLock.Fixed.class, DEADLOCK),
          of(Deadlocks.LockCycle.class, Deadlocks.LockCycle.Fixed.class, DEADLOCK),
          of(Deadlocks.ReadLockUpgrade.class, Deadlocks.ReadLockUpgrade.Fixed.class, DEADLOCK),
          of(Deadlocks.LeakedPermit.class, Deadlocks.LeakedPermit.Fixed.class, DEADLOCK),
          of(Deadlocks.JoinUnderLock.class, Deadlocks.JoinUnderLock.Fixed.class, DEADLOCK),
          of(Deadlocks.NestedMonitor.class, Deadlocks.NestedMonitor.Fixed.class, DEADLOCK),
          of(
              Deadlocks.NotifyWakesWrongWaiter.class,
              Deadlocks.NotifyWakesWrongWaiter.Fixed.class,
              DEADLOCK),
          of(Deadlocks.PartialAllocation.class, Deadlocks.PartialAllocation.Fixed.class, DEADLOCK),
          of(
              Deadlocks.SwallowedInterrupt.class,
              Deadlocks.SwallowedInterrupt.Fixed.class,
              DEADLOCK),
          of(Deadlocks.InitializerCycle.class, Deadlocks.InitializerCycle.Fixed.class, DEADLOCK));

  private Patterns() {}

  private static <T extends Runnable> Pattern of(
      Class<T> broken, Class<? extends T> fixed, Violation.Kind kind) {
    return new Pattern(broken.getSimpleName(), broken, fixed, kind);
  }
}
