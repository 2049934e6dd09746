package dev.lockfree.verify.explore.sync;

import static dev.lockfree.verify.explore.sync.WaitOutcomes.JDK;
import static dev.lockfree.verify.explore.sync.WaitOutcomes.MODELS;
import static dev.lockfree.verify.explore.sync.WaitOutcomes.NO_WAKE_UPS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.sync.WaitOutcomes.Found;
import dev.lockfree.verify.memory.MemoryModel;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The corners of the JDK's waits that a model could easily get wrong. */
class WaitModelsTest {
  private static final Settings IDLE = Settings.ofProgram(MemoryModel.SC, false, false);
  private static final Settings ANY = Settings.ofProgram(MemoryModel.SC, false, true);

  private static Found search(String program) {
    return new WaitOutcomes(program, IDLE).search(MODELS, NO_WAKE_UPS, 1000);
  }

  /** The outcomes of a program that needs none of the JDK's code. */
  private static Set<String> modelled(String program) {
    Found found = search(program);
    assertThat(found.whole()).isTrue();
    assertThat(found.steppedThrough()).isFalse();
    return found.outcomes();
  }

  @Test
  void aWaitThatTimedOutIsAlsoTriedBeforeItsWayWasShut() {
    assertThat(modelled("lock.lock | lock.tryLock:100000"))
        .containsExactlyInAnyOrder("ok . | false .", " | true .");
    assertThat(modelled("semaphore.release:1 semaphore.acquire:1 | semaphore.tryOneFor:100000"))
        .containsExactlyInAnyOrder("ok ok . | false .", "ok  | true .");
  }

  @Test
  void aParkedThreadThrowsForAnInterruptThatComesBeforeTheUnlock() {
    assertThat(
            modelled(
                "lock.lock thread.start thread.pause:100000 thread.interrupt:1 lock.unlock"
                    + " | lock.lockInterruptibly"))
        .containsExactly("ok ok ok ok ok . | InterruptedException .");
  }

  @Test
  void soDoesOneThatWasSeenToWait() {
    assertThat(
            modelled(
                "thread.isWaiting:1 thread.interrupt:1 semaphore.release:1 | semaphore.acquire:1"))
        .contains("true ok ok . | InterruptedException .", "false ok ok . | ok interrupted.")
        .doesNotContain("true ok ok . | ok interrupted.");
  }

  @Test
  void aJoinThatIsInterruptedAndNotifiedEndsEitherWay() {
    assertThat(modelled("thread.pause:100000 thread.interrupt:1 | thread.join:0"))
        .containsExactlyInAnyOrder("ok ok . | InterruptedException .", "ok ok . | ok interrupted.");
  }

  @Test
  void aTryLockWithNoTimeLooksForAnInterruptBeforeItGivesUp() {
    assertThat(modelled("lock.tryLock:0 | thread.interrupt:0 lock.lock"))
        .contains("InterruptedException . | ok ok .")
        .noneMatch(outcome -> outcome.startsWith("false"));
  }

  @Test
  void anInterruptThatIsFoundBeforeQueueingLeavesThePermit() {
    assertThat(modelled("lock.lockInterruptibly thread.park | thread.interrupt:0 lock.tryLock"))
        .contains("InterruptedException ok . | ok true .")
        .doesNotContain("InterruptedException  | ok true .");
  }

  @Test
  void aWriterThatAwaitsGivesUpItsReadHoldsToo() {
    assertThat(search("write.lock read.tryLock thread.start write.await | write.lock").outcomes())
        .containsExactly("ok true ok  | ok .");
  }

  @Test
  void anotherThreadMayNotSeeTheInterruptOfOneThatWaitsForALock() {
    assertThat(
            search("lock.lock thread.start thread.interrupt:1 thread.isInterrupted:1 | lock.lock")
                .outcomes())
        .containsExactlyInAnyOrder("ok ok ok true . | ", "ok ok ok false . | ");
  }

  @Test
  void aPermitThatComesDuringAWaitIsUsedUp() {
    assertThat(modelled("thread.unpark:1 | thread.pause:100000 thread.park"))
        .containsExactly("ok . | ok ");
    assertThat(
            modelled(
                "lock.lock thread.start thread.pause:100000 thread.unpark:1 lock.unlock"
                    + " | lock.lock thread.park"))
        .containsExactly("ok ok ok ok ok . | ok ");
  }

  @Test
  void aThreadThatIsNotStartedGetsNoPermit() {
    assertThat(modelled("thread.unpark:1 thread.start | thread.park"))
        .containsExactly("ok ok . | ");
    assertThat(modelled("thread.start | thread.unpark:2 | thread.park"))
        .containsExactlyInAnyOrder("ok . | ok . | ok .", "ok . | ok . | ");
  }

  @Test
  void awaitNanosNeverReturnsMoreThanItWasGiven() {
    assertThat(modelled("lock.lock lock.awaitNanos:-5")).containsExactly("ok false .");
  }

  @Test
  void aSemaphoresCountStaysAnInt() {
    assertThat(modelled("semaphore.release:2147483647 semaphore.release:1 semaphore.available"))
        .containsExactly("ok Maximum permit count exceeded 2147483647 .");
    assertThat(search("semaphore.reduce:2147483647 semaphore.reduce:2").outcomes())
        .containsExactly("ok Permit count underflow .");
    assertThat(modelled("semaphore.reduce:2 semaphore.tryAcquire:2147483647"))
        .containsExactly("ok true .");
  }

  @Test
  void aWaiterForManyPermitsHoldsUpOneThatNeedsFewer() {
    assertThat(
            search(
                    "thread.pause:330000 semaphore.release:1 | semaphore.acquire:2"
                        + " | thread.pause:100000 semaphore.acquire:1")
                .outcomes())
        .containsExactly("ok ok . |  | ok ");
  }

  @Test
  void oneWaiterForManyPermitsNeedsNoAssumption() {
    String program = "semaphore.acquire:2 | semaphore.release:1 | semaphore.release:1";
    assertThat(modelled(program)).containsExactly("ok . | ok . | ok .");
    assertThat(search(program).assumed()).isEmpty();
  }

  @Test
  void aQueuedWriterTurnsAReaderAwayFromAFreeLock() {
    assertThat(
            search(
                    "write.lock thread.start write.unlock read.tryLock:0 ask.isWriteLocked | write.lock")
                .outcomes())
        .contains("ok ok ok false false . | ok .");
  }

  @Test
  void aSignalledWriterKeepsReadersOut() {
    assertThat(
            search(
                    "write.lock thread.start write.await ask.turn write.unlock"
                        + " | write.lock write.signal write.unlock read.lock ask.turn read.unlock")
                .outcomes())
        .containsExactly("ok ok ok 0 ok . | ok ok ok ok 1 ok .");
  }

  @Test
  void theJdksConditionSpinsUntilItsSignalIsComplete() {
    String program =
        "lock.lock thread.start lock.await:100000 lock.unlock | lock.lock lock.signal lock.unlock";
    assertThat(new WaitOutcomes(program, ANY).search(JDK, NO_WAKE_UPS, 1000).outcomes())
        .containsExactlyInAnyOrder("ok ok true ok . | ok ok ok .", "ok ok false ok . | ok ok ok .");
  }

  /** The JDK's code serves its queue in order, but a nonfair lock's contract does not say so. */
  @Test
  void anyWaiterMayGetANonfairLockNext() {
    assertThat(
            modelled(
                "lock.lock thread.start thread.pause:330000 lock.unlock"
                    + " | lock.lock | thread.pause:100000 lock.lock"))
        .containsExactlyInAnyOrder("ok ok ok ok . | ok . | ok ", "ok ok ok ok . |  | ok ok .");
  }
}
