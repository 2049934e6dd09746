package dev.lockfree.acceptance.programs;

import dev.lockfree.deterministic.Deterministic;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** What a run's threads inherit and pass on, and how they take interrupts. */
@Program(
    except = "1e6733a",
    prints =
        """
        deterministic-0 group 3 daemon=true loader=true value
        deterministic-1 group 3 daemon=true loader=true value
        plain group 3 daemon=true loader=true value
        deterministic-0 group 3 daemon=false loader=true value
        deterministic-1 group 3 daemon=false loader=true value
        plain group 3 daemon=false loader=true value
        woken: 3
        caller interrupted: true
        thrown to the caller, with 0 calls of the handler
        saved after main
        """)
final class ThreadsOfARun {
  private static final InheritableThreadLocal<String> LOCAL = new InheritableThreadLocal<>();
  private static final ClassLoader LOADER = new ClassLoader() {};

  private interface Wait {
    void run() throws InterruptedException;
  }

  public static void main(String[] args) throws InterruptedException {
    inherit(true);
    inherit(false);
    interrupt();
    fail();
    Thread main = Thread.currentThread();
    Runnable saver =
        () -> {
          isInterruptedIn(main::join);
          isInterruptedIn(() -> Thread.sleep(200));
          System.out.println("saved after main");
        };
    Deterministic.run(() -> new Thread(saver).start());
  }

  private static void inherit(boolean daemon) throws InterruptedException {
    Runnable body =
        () -> {
          describe();
          Deterministic.spawn(ThreadsOfARun::describe).join();
          Thread plain = new Thread(ThreadsOfARun::describe, "plain");
          plain.start();
          isInterruptedIn(plain::join);
        };
    LOCAL.set("value");
    Thread caller = new Thread(new ThreadGroup("group"), () -> Deterministic.run(body));
    caller.setDaemon(daemon);
    caller.setPriority(3);
    caller.setContextClassLoader(LOADER);
    caller.start();
    caller.join();
  }

  private static void describe() {
    Thread self = Thread.currentThread();
    System.out.printf(
        "%s %s %d daemon=%b loader=%b %s%n",
        self.getName(),
        self.getThreadGroup().getName(),
        self.getPriority(),
        self.isDaemon(),
        self.getContextClassLoader() == LOADER,
        LOCAL.get());
  }

  private static boolean isInterruptedIn(Wait wait) {
    try {
      wait.run();
      return false;
    } catch (InterruptedException e) {
      return true;
    }
  }

  private static void spin() throws InterruptedException {
    while (!Thread.currentThread().isInterrupted()) {
      Thread.yield();
    }
    throw new InterruptedException();
  }

  /** All the targets are behind the sender in logical time. */
  private static void interrupt() {
    Wait[] waits = {
      () -> Thread.sleep(Long.MAX_VALUE), new CountDownLatch(1)::await, ThreadsOfARun::spin
    };
    Thread[] targets = new Thread[waits.length];
    CountDownLatch known = new CountDownLatch(waits.length);
    AtomicInteger woken = new AtomicInteger();
    Thread caller = Thread.currentThread();
    Deterministic.run(
        () -> {
          for (int i = 0; i < waits.length; i++) {
            int index = i;
            Deterministic.spawn(
                () -> {
                  Deterministic.tick(10);
                  targets[index] = Thread.currentThread();
                  known.countDown();
                  woken.addAndGet(isInterruptedIn(waits[index]) ? 1 : 0);
                });
          }
          Deterministic.tick(100);
          isInterruptedIn(known::await);
          caller.interrupt();
          for (Thread target : targets) {
            target.interrupt();
          }
        });
    System.out.println("woken: " + woken);
    System.out.println("caller interrupted: " + Thread.interrupted());
  }

  private static void fail() {
    AtomicInteger handled = new AtomicInteger();
    try {
      Deterministic.run(
          () -> {
            Thread.currentThread().setUncaughtExceptionHandler((t, e) -> handled.incrementAndGet());
            throw new ArithmeticException();
          });
    } catch (ArithmeticException e) {
      System.out.println("thrown to the caller, with " + handled + " calls of the handler");
    }
  }
}
