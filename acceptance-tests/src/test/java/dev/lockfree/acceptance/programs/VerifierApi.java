package dev.lockfree.acceptance.programs;

import dev.lockfree.verify.Operation;
import dev.lockfree.verify.Result;
import dev.lockfree.verify.Verifier;
import dev.lockfree.verify.check.Checker;
import dev.lockfree.verify.check.Consistency;
import dev.lockfree.verify.format.HistoryReader;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.model.Models;
import java.time.Duration;
import java.util.List;

/** Verdicts, exceptions and a replay through {@code Verifier} and {@code Checker}. */
@Program(
    prints =
        """
        FAIL not-linearizable
        replayed: FAIL not-linearizable
        Tally: java.lang.AssertionError
        Idle: java.lang.IllegalArgumentException
        Fail, but sequentially Pass
        """)
public final class VerifierApi {
  /** Loses updates. */
  public static final class Tally {
    private volatile int count;

    @Operation
    public int increment() {
      return ++count;
    }
  }

  /** Has no operations. */
  public static final class Idle {}

  public static void main(String[] args) throws Exception {
    Result found = explore(Tally.class).run();
    System.out.println(found.verdict() + " " + found.kind().orElseThrow());
    String token = found.replayToken().orElseThrow();
    Result again = Verifier.of(Tally.class).replay(token).run();
    System.out.println("replayed: " + again.verdict() + " " + again.kind().orElseThrow());
    for (Class<?> subject : List.of(Tally.class, Idle.class)) {
      try {
        explore(subject).verify();
      } catch (AssertionError e) {
        System.out.println(subject.getSimpleName() + ": " + AssertionError.class.getName());
      } catch (IllegalArgumentException e) {
        System.out.println(
            subject.getSimpleName() + ": " + IllegalArgumentException.class.getName());
      }
    }

    History history =
        HistoryReader.of(Models.queue())
            .parse("Enq(x) A, Ok() A, Enq(y) B, Ok() B, Deq() A, Ok(y) A")
            .history();
    Checker<?> checker = Checker.of(Models.queue());
    System.out.println(
        checker.check(history).getClass().getSimpleName()
            + ", but sequentially "
            + checker
                .consistency(Consistency.SEQUENTIAL)
                .check(history)
                .getClass()
                .getSimpleName());
  }

  private static Verifier explore(Class<?> subject) {
    return Verifier.of(subject).mode(Verifier.Mode.EXPLORE).time(Duration.ofMinutes(10));
  }
}
