package dev.lockfree.verify.memory;

import static dev.lockfree.verify.memory.MemoryAction.NO_ADDRESS;
import static dev.lockfree.verify.memory.Mode.ACQUIRE;
import static dev.lockfree.verify.memory.Mode.OPAQUE;
import static dev.lockfree.verify.memory.Mode.PLAIN;
import static dev.lockfree.verify.memory.Mode.RELEASE;
import static dev.lockfree.verify.memory.Mode.VOLATILE;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Rules that random executions seldom reach. The reference checks each answer too. */
class RareShapesTest {
  private static final int X = 0;
  private static final int Y = 1;
  private static final int Z = 2;
  private static final int PRIVATE = 3;
  private static final int BYSTANDER = 4;

  private final Comparison java = new Comparison(MemoryModel.JAVA);
  private final Comparison arm = new Comparison(MemoryModel.ARM);

  private static MemoryAction read(int thread, int variable, Mode mode) {
    return new MemoryAction(thread, variable, mode, null, false, false, NO_ADDRESS, NO_ADDRESS);
  }

  private static MemoryAction write(int thread, int variable, Mode mode) {
    return new MemoryAction(thread, variable, null, mode, false, false, NO_ADDRESS, NO_ADDRESS);
  }

  private static MemoryAction through(int address, MemoryAction a) {
    return new MemoryAction(
        a.thread(), a.variable(), a.read(), a.write(), false, false, address, address);
  }

  private static void add(Comparison execution, MemoryAction... actions) {
    for (MemoryAction action : actions) {
      execution.add(action, 0);
    }
  }

  private void addBetweenTwoWritesOfX(MemoryAction between) {
    add(java, write(0, X, VOLATILE), between, write(0, X, RELEASE));
    add(java, read(1, X, ACQUIRE), read(1, Y, VOLATILE), write(2, Y, VOLATILE));
  }

  @Test
  void anAccessBeforeAReleaseIsElsewhereOnceItsVariableIsShared() {
    addBetweenTwoWritesOfX(write(0, PRIVATE, PLAIN));
    assertThat(java.candidates(read(2, X, VOLATILE))).containsExactly(0, 1, 2);
    add(java, read(BYSTANDER, PRIVATE, PLAIN));
    assertThat(java.candidates(read(2, X, VOLATILE))).containsExactly(0, 1);
  }

  @Test
  void aReadOfASynchronizerCountsOnceItIsWritten() {
    addBetweenTwoWritesOfX(
        new MemoryAction(0, Z, VOLATILE, null, false, true, NO_ADDRESS, NO_ADDRESS));
    assertThat(java.candidates(read(2, X, VOLATILE))).containsExactly(0, 1, 2);
    add(java, new MemoryAction(BYSTANDER, Z, null, VOLATILE, false, true, NO_ADDRESS, NO_ADDRESS));
    assertThat(java.candidates(read(2, X, VOLATILE))).containsExactly(0, 1);
  }

  @Test
  void anAccessAfterAnAcquireIsElsewhereOnceItsVariableIsShared() {
    add(java, write(0, X, VOLATILE), write(0, Y, RELEASE));
    add(java, read(1, Y, ACQUIRE), write(1, PRIVATE, PLAIN), read(1, Y, VOLATILE));
    add(java, write(2, Y, VOLATILE));
    assertThat(java.candidates(read(2, X, VOLATILE))).containsExactly(0, 1);
    add(java, read(BYSTANDER, PRIVATE, PLAIN));
    assertThat(java.candidates(read(2, X, VOLATILE))).containsExactly(0);
  }

  @Test
  void twoReadsOrderFullFencesUnlessOneIsPlain() {
    add(java, write(0, X, OPAQUE));
    java.add(0, Fence.FULL);
    add(java, read(0, Y, OPAQUE), write(1, Y, OPAQUE), read(2, Y, OPAQUE), read(3, Y, PLAIN));
    java.add(2, Fence.FULL);
    java.add(3, Fence.FULL);
    assertThat(java.candidates(read(2, X, OPAQUE))).containsExactly(0);
    assertThat(java.candidates(read(3, X, OPAQUE))).containsExactly(0, 1);
  }

  @Test
  void aDependentWriteOrdersOnceItsVariableIsShared() {
    add(arm, write(0, X, OPAQUE), write(0, Y, RELEASE));
    add(arm, through(arm.add(read(1, Y, OPAQUE), 0), write(1, PRIVATE, PLAIN)));
    arm.add(1, Fence.STORE_STORE);
    add(arm, write(1, Z, OPAQUE), read(2, Z, ACQUIRE));
    assertThat(arm.candidates(read(2, X, OPAQUE))).containsExactly(0, 1);
    add(arm, read(BYSTANDER, PRIVATE, PLAIN));
    assertThat(arm.candidates(read(2, X, OPAQUE))).containsExactly(0);
  }

  @Test
  void aQuestionSharesItsVariableOnlyWhileItIsAsked() {
    add(arm, write(0, PRIVATE, PLAIN), write(0, X, VOLATILE));
    add(arm, read(1, X, ACQUIRE), write(1, Y, OPAQUE));
    add(arm, through(arm.add(read(0, Y, OPAQUE), 0), read(0, PRIVATE, PLAIN)));
    add(arm, write(0, Z, OPAQUE), read(2, Z, ACQUIRE));
    assertThat(arm.candidates(read(2, PRIVATE, PLAIN))).containsExactly(0);
    assertThat(arm.candidates(read(2, X, OPAQUE))).containsExactly(0, 1);
  }
}
