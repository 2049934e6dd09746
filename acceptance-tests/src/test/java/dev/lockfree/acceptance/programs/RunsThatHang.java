package dev.lockfree.acceptance.programs;

import dev.lockfree.deterministic.BlockedThreadException;
import dev.lockfree.deterministic.Deterministic;
import dev.lockfree.deterministic.DeterministicLock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;

/** A wait that nothing can end fails the run, and its thread does not keep the JVM from exiting. */
@Program(
    since = "1e6733a",
    prints =
        """
        blocked in a new JVM
        blocked beside idle threads
        exit status if main throws: 1
        saved after main
        shutdown hook
        """)
final class RunsThatHang {
  public static void main(String[] args) throws Exception {
    if (args.length > 0) {
      hang();
    }
    printIfBlocked("in a new JVM");

    ExecutorService idle = Executors.newSingleThreadExecutor();
    idle.submit(() -> {}).get();
    CompletableFuture.runAsync(() -> {}).get();
    printIfBlocked("beside idle threads");
    idle.shutdown();

    System.out.println("exit status if main throws: " + OtherJvm.run(RunsThatHang.class, "throw"));

    Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("shutdown hook")));
    Thread main = Thread.currentThread();
    new Thread(() -> saveAfter(main)).start();
  }

  private static void hang() {
    Deterministic.run(
        Duration.ofMillis(60),
        () -> {
          Deterministic.spawn(new DeterministicLock()::lock);
          new Semaphore(0).acquireUninterruptibly();
        });
  }

  private static void printIfBlocked(String where) {
    try {
      hang();
    } catch (BlockedThreadException e) {
      System.out.println("blocked " + where);
    }
  }

  private static void saveAfter(Thread main) {
    try {
      main.join();
      Thread.sleep(300);
      System.out.println("saved after main");
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
