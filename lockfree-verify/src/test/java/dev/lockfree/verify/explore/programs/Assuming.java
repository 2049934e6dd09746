package dev.lockfree.verify.explore.programs;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.ref.WeakReference;
import java.util.HashSet;
import java.util.Random;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** Sound programs, each named for the one assumption that it meets first. */
public final class Assuming extends Steps {
  private static int plain;

  static final class Sized {
    static final int STRIPES = Runtime.getRuntime().availableProcessors();
  }

  static final class Registry {
    static int entries;
  }

  static final class Driver {
    static {
      Registry.entries++;
    }

    static void load() {}
  }

  static final class Finalized {
    @Override
    @SuppressWarnings({"deprecation", "removal"})
    protected void finalize() {
      plain++;
    }
  }

  public static void nothing() throws Exception {
    AtomicInteger count = new AtomicInteger();
    ReentrantLock lock = new ReentrantLock();
    Task task =
        () -> {
          count.incrementAndGet();
          lock.lock();
          plain++;
          lock.unlock();
        };
    inParallel(task, task);
  }

  public static void sequentialConsistency() throws Exception {
    inParallel(() -> plain = 1, () -> plain = 2);
  }

  public static void compilerOrder() throws Exception {
    inParallel(() -> check(plain >= 0, "negative"), () -> plain = 2);
  }

  public static void loadBuffering() throws Exception {
    AtomicInteger x = new AtomicInteger();
    AtomicInteger y = new AtomicInteger();
    inParallel(() -> y.setOpaque(x.getOpaque() + 1), () -> x.setOpaque(y.getOpaque() + 1));
  }

  public static void wholeWrites() throws Exception {
    long[] word = new long[1];
    inParallel(() -> word[0] = 1, () -> word[0] = -1);
  }

  public static void staleReads() throws Exception {
    AtomicInteger flag = new AtomicInteger();
    inParallel(
        () -> flag.setOpaque(1),
        () -> {
          for (int round = 0; round < 9 && flag.getOpaque() == 0; round++) {
            Thread.onSpinWait();
          }
        });
  }

  public static void spuriousFailures() throws Exception {
    AtomicInteger count = new AtomicInteger();
    inParallel(
        () -> {
          for (int tries = 0; tries < 3 && !count.weakCompareAndSetVolatile(0, 1); tries++) {
            Thread.onSpinWait();
          }
        });
  }

  public static void timeouts() throws Exception {
    CountDownLatch done = new CountDownLatch(1);
    start(done::countDown);
    check(done.await(1, SECONDS), "too late");
  }

  public static void deadlines() throws Exception {
    SoundWaits.pollerWithAShortDeadline();
  }

  public static void sleeps() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    start(() -> done.set(true));
    for (int round = 0; round < 9 && !done.get(); round++) {
      Thread.sleep(1);
    }
  }

  public static void clock() {
    check(System.nanoTime() <= System.nanoTime(), "backwards");
  }

  public static void spuriousWakeUps() {
    AtomicBoolean go = new AtomicBoolean();
    Thread main = Thread.currentThread();
    start(
        () -> {
          go.set(true);
          LockSupport.unpark(main);
        });
    while (!go.get()) {
      LockSupport.park();
    }
  }

  public static void delayedTasks() {
    new Timer(true)
        .schedule(
            new TimerTask() {
              @Override
              public void run() {
                plain++;
              }
            },
            1000);
  }

  public static void backgroundSteps() {
    AtomicInteger ticks = new AtomicInteger();
    daemon(
        () -> {
          while (true) {
            ticks.incrementAndGet();
          }
        });
  }

  public static void backOff() {
    AtomicBoolean go = new AtomicBoolean();
    start(() -> go.set(true));
    for (int tries = 0; !go.get(); tries++) {
      if (tries > 100) {
        Thread.yield();
      }
    }
  }

  public static void loopRounds() {
    AtomicBoolean go = new AtomicBoolean();
    start(() -> go.set(true));
    for (int round = 0; round < 200; round++) {
      go.get();
    }
  }

  public static void fairness() throws Exception {
    AtomicInteger turn = new AtomicInteger();
    inParallel(() -> insist(turn, 1), () -> insist(turn, 2));
  }

  private static void insist(AtomicInteger turn, int own) {
    do {
      turn.set(own);
    } while (turn.get() != own);
  }

  public static void longArrays() throws Exception {
    inParallel(() -> (new int[2000])[0] = 1);
  }

  public static void processors() {
    check(Sized.STRIPES > 0, "none");
  }

  public static void hashes() {
    new HashSet<>().add(new Object());
  }

  public static void random() {
    check(new Random().nextInt(3) < 3, "out of range");
  }

  public static void weakReferences() {
    check(new WeakReference<>("kept").get() != null, "cleared");
  }

  public static void finalizers() {
    check(new Finalized() != null, "none");
  }

  public static void shutdownHooks() {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> {}));
  }

  public static void initializers() {
    Driver.load();
  }

  public static void pollsAFlag() throws Exception {
    SoundWaits.pollerWithAShortDeadline();
  }

  public static void pollsAPlainFlag() throws Exception {
    boolean[] done = {false};
    new Thread(() -> done[0] = true).start();
    SoundWaits.poll(250, () -> done[0]);
  }

  public static void pollsAndThenReadsStaleData() throws Exception {
    int[] data = {0};
    AtomicInteger flag = new AtomicInteger();
    new Thread(
            () -> {
              data[0] = 1;
              flag.setOpaque(1);
            })
        .start();
    SoundWaits.poll(250, () -> flag.getOpaque() == 1);
    if (data[0] != 1) {
      throw new IllegalStateException("stale");
    }
  }

  public static void readsStaleDataAndThenPolls() throws Exception {
    AtomicInteger data = new AtomicInteger();
    AtomicInteger flag = new AtomicInteger();
    AtomicInteger result = new AtomicInteger();
    new Thread(
            () -> {
              data.setOpaque(1);
              flag.setOpaque(1);
            })
        .start();
    boolean stale = flag.getOpaque() == 1 && data.getOpaque() == 0;
    long ready = System.nanoTime() + 250_000_000L;
    result.set(stale ? 1 : 0);
    SoundWaits.poll(1000, () -> System.nanoTime() >= ready);
    if (result.get() != 0) {
      throw new IllegalStateException("stale");
    }
  }

  public static void namesAThreadLate() throws Exception {
    Thread thread = new Thread(() -> {});
    thread.start();
    thread.setName("late");
    thread.join();
  }

  public static void namesAThreadInTime() throws Exception {
    Thread thread = new Thread(() -> {});
    thread.setName("early");
    thread.start();
    thread.join();
  }

  public static void trustedClass() throws Exception {
    StringBuffer text = new StringBuffer();
    inParallel(() -> text.append('a'), () -> text.append('b'));
  }
}
