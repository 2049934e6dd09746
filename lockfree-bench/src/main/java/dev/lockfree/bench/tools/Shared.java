package dev.lockfree.bench.tools;

import dev.lockfree.verify.Result;
import dev.lockfree.verify.Verifier;
import dev.lockfree.verify.catalog.AbaStack;
import dev.lockfree.verify.catalog.RacyCounter;
import java.io.PrintStream;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jspecify.annotations.Nullable;

/** Subjects that carry the annotations of both tools, and a program that runs either on one. */
public final class Shared {
  private Shared() {}

  /** Loses an increment. */
  public static class Counter {
    private final RacyCounter counter = new RacyCounter();

    @Operation
    @dev.lockfree.verify.Operation
    public int increment() {
      return counter.increment();
    }

    @Operation
    @dev.lockfree.verify.Operation
    public int get() {
      return counter.get();
    }
  }

  /** Suffers from ABA. */
  public static class Aba {
    private final AbaStack stack = new AbaStack();

    @Operation
    @dev.lockfree.verify.Operation
    public boolean push(int element) {
      return stack.push(element);
    }

    @Operation
    @dev.lockfree.verify.Operation
    public @Nullable Integer pop() {
      return stack.pop();
    }
  }

  /** The JDK's deque, which is not linearizable. */
  public static class JdkDeque {
    private final Deque<Integer> deque = new ConcurrentLinkedDeque<>();

    @Operation
    @dev.lockfree.verify.Operation
    public void addFirst(int element) {
      deque.addFirst(element);
    }

    @Operation
    @dev.lockfree.verify.Operation
    public void addLast(int element) {
      deque.addLast(element);
    }

    @Operation
    @dev.lockfree.verify.Operation
    public @Nullable Integer pollFirst() {
      return deque.pollFirst();
    }

    @Operation
    @dev.lockfree.verify.Operation
    public @Nullable Integer peekLast() {
      return deque.peekLast();
    }
  }

  /** The JDK's queue, which is right. */
  public static class JdkQueue {
    private final Queue<Integer> queue = new ConcurrentLinkedQueue<>();

    public JdkQueue() {
      System.err.write(
          0); // A mark for each instance, which is how Lincheck's executions are counted.
    }

    @Operation
    @dev.lockfree.verify.Operation
    public boolean offer(int element) {
      return queue.offer(element);
    }

    @Operation
    @dev.lockfree.verify.Operation
    public @Nullable Integer poll() {
      return queue.poll();
    }
  }

  /**
   * Runs the tool {@code arguments[0]} on the subject {@code arguments[1]}, with its defaults. It
   * prints "fail" at a failure, and otherwise its executions a second over about ten seconds.
   */
  public static void main(String[] arguments) throws ClassNotFoundException {
    Class<?> subject = Class.forName(Shared.class.getName() + "$" + arguments[1]);
    AtomicLong instances = new AtomicLong();
    System.setErr(
        new PrintStream(System.err) {
          @Override
          public void write(int mark) {
            instances.incrementAndGet();
          }
        });
    long start = System.nanoTime();
    LongConsumer finish =
        executions -> {
          System.out.println(
              executions < 0
                  ? "fail"
                  : Double.toString(executions * 1e9 / (System.nanoTime() - start)));
          Runtime.getRuntime().halt(0);
        };
    if (arguments[0].equals("lockfree")) {
      Result result = Verifier.of(subject).mode(Verifier.Mode.EXPLORE).run();
      finish.accept(result.verdict() == Result.Verdict.FAIL ? -1 : result.executions());
    }
    CompletableFuture.delayedExecutor(subject == JdkQueue.class ? 10 : 20, TimeUnit.SECONDS)
        .execute(() -> finish.accept(instances.get()));
    try {
      new ModelCheckingOptions().check(subject);
    } catch (AssertionError e) {
      finish.accept(-1);
    } catch (OutOfMemoryError expected) {
      // It found nothing within the heap that both tools get.
    }
    finish.accept(instances.get());
  }
}
