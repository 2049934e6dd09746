package dev.lockfree.verify.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RecorderTest {
  @Test
  void callsThatOverlappedAreNotOrdered() {
    Recorder recorder = new Recorder();
    Runnable inner = () -> recorder.run(Invocation.of("inner"), () -> {});
    recorder.run(Invocation.of("outer"), () -> CompletableFuture.runAsync(inner).join());
    recorder.invoke(null, Invocation.of("later"));
    List<Call> calls = recorder.history().calls();
    assertThat(Precedence.REAL_TIME.precedes(calls.get(0), calls.get(1))).isFalse();
    assertThat(Precedence.REAL_TIME.precedes(calls.get(1), calls.get(0))).isFalse();
    assertThat(Precedence.REAL_TIME.precedes(calls.get(0), calls.get(2))).isTrue();
    assertThat(calls.get(2).isPending()).isTrue();
  }
}
