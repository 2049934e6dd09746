package dev.lockfree.deterministic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The real end of the stack, at each depth of a call in turn, the JDK's frames included. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StackOverflowTest {
  /** Makes a call with room for just so many small frames. */
  private static final class NearTheEnd implements Scenarios.Attempt {
    private int frames;
    private boolean called;
    private boolean returned;

    NearTheEnd(int frames) {
      this.frames = frames;
    }

    @Override
    public boolean returns(Runs.Body call) throws Exception {
      descend(call);
      return returned;
    }

    private void descend(Runs.Body call) throws Exception {
      try {
        descend(call);
      } catch (StackOverflowError expected) {
        // Either the end of the stack, or the call.
      }
      if (!called && frames-- == 0) {
        called = true;
        call.run();
        returned = true;
      }
    }
  }

  @ParameterizedTest
  @MethodSource("dev.lockfree.deterministic.Scenarios#names")
  void aCallThatOverflowsHasNotHappenedOrFailsTheRun(String name) {
    overflow(name, 11);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lock", "unlock"})
  void thatHoldsAtEveryDepthOfALock(String name) {
    overflow(name, 1);
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("dev.lockfree.deterministic.Scenarios#names")
  void thatHoldsAtEveryDepthOfEveryCall(String name) {
    overflow(name, 1);
  }

  private static void overflow(String name, int stride) {
    List<Object> expected = Scenarios.expected(name);
    int frames = 0;
    for (boolean returned = false; !returned; frames += stride) {
      NearTheEnd attempt = new NearTheEnd(frames);
      Scenarios scenario = new Scenarios(attempt);
      try {
        assertThat(scenario.run(name)).as("with %d frames", frames).isEqualTo(expected);
        returned = attempt.returned;
      } catch (StackOverflowError e) {
        ErrorTest.assertUsableAfterFailure(scenario);
      }
    }
    assertThat(frames).as("the call overflowed at first").isGreaterThan(stride);
  }
}
