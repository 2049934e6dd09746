package dev.lockfree.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Each kind of place is found, in a counter that is broken on purpose. */
@ExtendWith(FaultInjection.class)
class TrialTest {
  static final class Specimen {
    private static final VarHandle INTS = MethodHandles.arrayElementVarHandle(int[].class);

    static {
      new Specimen().thenLinkedAccess();
    }

    private final List<Object> log = new ArrayList<>();
    private final int[] hint = new int[1];
    Object last;
    int count;

    void afterAllocation() {
      last = new Object();
      count++;
    }

    void thenAllocation() {
      count++;
      last = new Object();
    }

    void thenArray() {
      count++;
      last = new long[1];
    }

    void thenJdkCall() {
      count++;
      log.add(this);
    }

    void thenLambda() {
      count++;
      last = (Runnable) () -> {};
    }

    void thenAccess() {
      count++;
      INTS.setRelease(hint, 0, count);
    }

    void thenLinkedAccess() {
      count++;
      INTS.setRelease(hint, 0, count);
    }

    void thenRetry() {
      count++;
      try {
        last = new Object();
      } catch (OutOfMemoryError e) {
        last = new Object();
      }
    }
  }

  private static int sweep(Fault fault, Consumer<Specimen> increment) {
    return Trial.failEachInTurn(
        fault,
        trial -> {
          Specimen counter = new Specimen();
          boolean returned = trial.returns(() -> increment.accept(counter));
          assertThat(counter.count).isEqualTo(returned ? 1 : 0);
        });
  }

  private static void assertFound(Fault fault, Consumer<Specimen> increment, String place) {
    assertThatThrownBy(() -> sweep(fault, increment))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(place);
  }

  @Test
  void anErrorBeforeTheEffectPasses() {
    assertThat(sweep(Fault.HEAP, Specimen::afterAllocation)).isEqualTo(2);
    assertThat(sweep(Fault.STACK, Specimen::afterAllocation)).isEqualTo(2);
  }

  @Test
  void anAllocationAfterTheEffectIsFound() {
    assertFound(Fault.HEAP, Specimen::thenAllocation, "new java/lang/Object");
    assertFound(Fault.HEAP, Specimen::thenArray, "new array");
    assertFound(Fault.HEAP, Specimen::thenJdkCall, "java/util/List.add");
  }

  @Test
  void linkingIsFoundUnlessTheInitialiserDidIt() {
    assertFound(Fault.HEAP, Specimen::thenLambda, "thenLambda");
    assertFound(Fault.HEAP, Specimen::thenAccess, "VarHandle.setRelease");
    assertThat(sweep(Fault.HEAP, Specimen::thenLinkedAccess)).isZero();
  }

  @Test
  void anyCallCanOverflowTheStack() {
    assertFound(Fault.STACK, Specimen::thenLinkedAccess, "VarHandle.setRelease");
  }

  @Test
  void aRetryDoesNotHelpOnAHeapThatStaysFull() {
    assertFound(Fault.HEAP, Specimen::thenRetry, "and from there on");
  }
}
