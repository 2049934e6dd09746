package dev.lockfree.bench.tools;

import dev.lockfree.verify.Result;
import dev.lockfree.verify.Verifier;
import java.time.Duration;

/** Explores one of the {@link Streams} under one memory model. */
public final class WeakMemoryFork {
  private WeakMemoryFork() {}

  /**
   * Takes the stream's binary name, its number of elements, the model and a time in seconds, which
   * it spends once on warming up and once on measuring. The last line that it prints is {@link
   * ExploreFork#FAILED}, or else the executions a second.
   */
  public static void main(String[] arguments) throws ClassNotFoundException {
    Verifier verifier =
        Verifier.of(Class.forName(arguments[0]))
            .arguments(arguments[1])
            .memory(Verifier.Memory.valueOf(arguments[2]))
            .time(Duration.ofSeconds(Long.parseLong(arguments[3])))
            .seed(1);
    verifier.run();
    long start = System.nanoTime();
    Result result = verifier.run();
    System.out.println(
        result.verdict() == Result.Verdict.FAIL
            ? result.report() + "\n" + ExploreFork.FAILED
            : Double.toString(result.executions() * 1e9 / (System.nanoTime() - start)));
  }
}
