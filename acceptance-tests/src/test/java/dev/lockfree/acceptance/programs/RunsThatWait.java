package dev.lockfree.acceptance.programs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.lockfree.deterministic.Deterministic;
import dev.lockfree.deterministic.DeterministicLock;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.locks.Lock;

/** The thread with the turn waits, for longer than the run's patience, for something outside. */
@Program(
    except = "1e6733a",
    prints =
        """
        older daemon: reply child
        timer: reply child
        scheduled executor: reply child
        completeOnTimeout: reply child
        process: reply child
        output of a process: reply child
        socket: reply child
        virtual thread: reply child
        """)
final class RunsThatWait {
  private static final Duration PATIENCE = Duration.ofMillis(240);
  private static final int DELAY = 600;

  public static void main(String[] args) throws Exception {
    await("older daemon", inDaemon(RunsThatWait::sleep));

    Timer timer = new Timer(true);
    FutureTask<?> timed = new FutureTask<>(() -> true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            timed.run();
          }
        },
        DELAY);
    await("timer", timed);

    ScheduledExecutorService executor = Executors.newSingleThreadScheduledExecutor();
    await("scheduled executor", executor.schedule(() -> true, DELAY, MILLISECONDS));
    executor.shutdown();

    await("completeOnTimeout", new CompletableFuture<>().completeOnTimeout(1, DELAY, MILLISECONDS));
    await("process", process().onExit());
    await("output of a process", inDaemon(process().getInputStream()::read));
    await("socket", inDaemon(RunsThatWait::listen));
    await("virtual thread", inVirtualThread(RunsThatWait::sleep));
  }

  private static boolean sleep() throws InterruptedException {
    Thread.sleep(DELAY);
    return true;
  }

  private static Process process() throws Exception {
    return new ProcessBuilder("sleep", Double.toString(DELAY / 1000.0)).start();
  }

  private static boolean listen() throws Exception {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      socket.setSoTimeout(DELAY);
      socket.accept().close();
      return true;
    } catch (SocketTimeoutException e) {
      return false;
    }
  }

  private static Future<?> inDaemon(Callable<?> work) {
    FutureTask<?> task = new FutureTask<>(work);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  private static Future<?> inVirtualThread(Callable<?> work) throws Exception {
    if (Runtime.version().feature() < 21) {
      return inDaemon(work);
    }
    FutureTask<?> task = new FutureTask<>(work);
    Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);
    return task;
  }

  private static void await(String name, Future<?> reply) throws Exception {
    Lock lock = new DeterministicLock();
    StringBuilder log = new StringBuilder(name + ":");
    Runnable body =
        () -> {
          Deterministic.spawn(
              () -> {
                Deterministic.tick(100);
                append(lock, log, " child");
              });
          try {
            reply.get();
          } catch (Exception e) {
            throw new AssertionError(e);
          }
          append(lock, log, " reply");
        };
    try {
      Deterministic.class
          .getMethod("run", Duration.class, Runnable.class)
          .invoke(null, PATIENCE, body);
    } catch (NoSuchMethodException e) {
      Deterministic.run(body); // The first release's patience has no end.
    }
    System.out.println(log);
  }

  private static void append(Lock lock, StringBuilder log, String entry) {
    lock.lock();
    log.append(entry);
    lock.unlock();
  }
}
