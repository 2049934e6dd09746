package dev.lockfree.verify.explore.programs;

import java.lang.reflect.Method;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;

/** Sound programs that leave behind a daemon which would survive anything that it is thrown. */
public final class Stubborn extends Steps {
  private static void leaveBehind(Runnable worker) throws InterruptedException {
    CountDownLatch begun = new CountDownLatch(1);
    Thread thread =
        new Thread(
            () -> {
              begun.countDown();
              worker.run();
            });
    thread.setDaemon(true);
    thread.start();
    begun.await();
    Thread.sleep(1);
  }

  static Object block() {
    new Semaphore(0).acquireUninterruptibly();
    return "";
  }

  private static void survive(Callable<?> task) {
    while (true) {
      try {
        task.call();
      } catch (Throwable ignored) {
        // It tries again.
      }
    }
  }

  public static void catchesThrowable() throws Exception {
    leaveBehind(() -> survive(Stubborn::block));
  }

  public static void catchesErrorUnderAMonitor() throws Exception {
    leaveBehind(new Stubborn()::surviveErrors);
  }

  private synchronized void surviveErrors() {
    while (true) {
      try {
        synchronized (Stubborn.class) {
          block();
        }
      } catch (Error ignored) {
        // It tries again.
      }
    }
  }

  @SuppressWarnings("finally")
  public static void continuesFromFinally() throws Exception {
    leaveBehind(
        () -> {
          while (true) {
            try {
              block();
            } finally {
              continue;
            }
          }
        });
  }

  public static void retriesByRecursion() throws Exception {
    leaveBehind(Stubborn::retry);
  }

  private static void retry() {
    try {
      block();
    } catch (Throwable e) {
      retry();
    } finally {
      retry();
    }
  }

  public static void catchesWhatReflectionWraps() throws Exception {
    Method block = Stubborn.class.getDeclaredMethod("block");
    leaveBehind(() -> survive(() -> block.invoke(null)));
  }

  public static void catchesWhatAFutureWraps() throws Exception {
    leaveBehind(
        () ->
            survive(
                () -> {
                  FutureTask<Object> task = new FutureTask<>(Stubborn::block);
                  task.run();
                  return task.get();
                }));
    leaveBehind(
        () -> survive(() -> CompletableFuture.supplyAsync(Stubborn::block, Runnable::run).join()));
  }

  public static void catchesAroundForeignCode() throws Exception {
    leaveBehind(() -> survive(() -> Optional.empty().orElseGet(Stubborn::block)));
  }

  public static void catchesInAConstructor() throws Exception {
    leaveBehind(() -> new Worker(0));
  }

  public static void catchesBeforeAConstructorCallsAnother() throws Exception {
    leaveBehind(() -> new Worker(1L, 0));
  }

  private static final class Worker {
    final int kind;

    Worker(int kind) {
      this.kind = kind;
      while (true) {
        try {
          block();
        } catch (Throwable ignored) {
          // It tries again.
        }
      }
    }

    Worker(long wide, int kind) {
      this(
          switch (kind) {
            case 0 -> {
              while (true) {
                try {
                  block();
                } catch (Throwable ignored) {
                  // It tries again.
                }
              }
            }
            default -> (int) wide;
          });
    }
  }
}
