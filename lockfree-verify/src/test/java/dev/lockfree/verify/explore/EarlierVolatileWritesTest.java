package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.Result;
import dev.lockfree.verify.Verifier;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** A volatile read follows every earlier write of its variable (JLS 17.4.4), however many. */
public class EarlierVolatileWritesTest {
  /** Only the volatile write that may follow the write of the data can order the read of that. */
  public static final class Overwritten implements Runnable {
    private final boolean publishes;
    private final AtomicBoolean done = new AtomicBoolean();
    private volatile int version;
    private int data;

    /** Takes whether the writer of the data makes that volatile write. */
    public Overwritten(boolean publishes) {
      this.publishes = publishes;
    }

    private void write() {
      data = 1;
      if (publishes) {
        version = -1;
      }
      done.setOpaque(true);
    }

    @Override
    public void run() {
      new Thread(this::write).start();
      if (done.getOpaque()) {
        for (int i = 1; i <= 100; i++) {
          version = i;
        }
        if (version != 100 || data != 1) {
          throw new AssertionError();
        }
      }
    }
  }

  private static Result run(boolean publishes) {
    return Verifier.of(Overwritten.class)
        .arguments(Boolean.toString(publishes))
        .requireRaceFree()
        .time(Duration.ofMinutes(2))
        .run();
  }

  @Test
  void aWriteThatWasOverwrittenManyTimesStillOrders() {
    Result result = run(true);
    assertThat(result.verdict()).as(result.report()).isEqualTo(Result.Verdict.PASS);
  }

  @Test
  void withoutThatWriteThereIsARace() {
    Result result = run(false);
    assertThat(result.verdict()).isEqualTo(Result.Verdict.FAIL);
    assertThat(result.report()).contains("data race");
  }
}
