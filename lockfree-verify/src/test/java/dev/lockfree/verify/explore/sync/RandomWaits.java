package dev.lockfree.verify.explore.sync;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Makes small programs for {@link WaitInterpreter}, each about one or two primitives. */
final class RandomWaits {
  /** What a program may use. No code of the JDK's stands behind the last two. */
  enum Primitive {
    LOCK,
    CONDITION,
    READ_WRITE,
    WRITE_CONDITION,
    SEMAPHORE,
    LATCH,
    PARK,
    MONITOR,
    JOIN
  }

  private final Random random;
  private final List<Primitive> used = new ArrayList<>();
  private final int threads;
  private final boolean interrupts;
  private final boolean pauses;

  private RandomWaits(long seed, int primitives) {
    random = new Random(new Random(seed).nextLong());
    threads = random.nextInt(4) == 0 ? 3 : 2;
    interrupts = random.nextBoolean();
    pauses = random.nextInt(3) == 0;
    for (int i = random.nextInt(3) == 0 ? 2 : 1; i > 0; i--) {
      used.add(Primitive.values()[random.nextInt(primitives)]);
    }
  }

  static String overTheJdksCode(long seed) {
    return new RandomWaits(seed, Primitive.MONITOR.ordinal()).program();
  }

  static String overEverything(long seed) {
    return new RandomWaits(seed, Primitive.values().length).program();
  }

  private String program() {
    List<String> all = new ArrayList<>();
    for (int self = 0; self < threads; self++) {
      List<String> parts = new ArrayList<>();
      for (int i = random.nextInt(threads == 2 ? 3 : 2); i >= 0; i--) {
        parts.add(part(self, true));
      }
      if (self == 0 && random.nextInt(3) == 0) {
        parts.add(random.nextInt(parts.size() + 1), "thread.start");
      }
      all.add(String.join(" ", parts));
    }
    return String.join(" | ", all);
  }

  private String part(int self, boolean nests) {
    int other = (self + 1 + random.nextInt(threads - 1)) % threads;
    if (interrupts && random.nextInt(3) == 0) {
      return "thread."
          + any(
              "interrupt:" + other,
              "interrupt:" + other,
              "interrupt:" + other,
              "interrupt:" + self,
              "interrupted",
              "isInterrupted:" + other);
    }
    if (pauses && random.nextInt(4) == 0) {
      return "thread.pause:" + any("100000", "330000");
    }
    String inside = any("", " ask.turn");
    while (nests && random.nextInt(5) < 2) {
      inside += " " + part(self, false);
    }
    return switch (used.get(random.nextInt(used.size()))) {
      case LOCK -> locking("lock", inside, any("ask.isLocked", "ask.holds"));
      case CONDITION -> waiting("lock", inside);
      case READ_WRITE -> readingOrWriting(inside);
      case WRITE_CONDITION ->
          random.nextInt(3) == 0 ? readingOrWriting(inside) : waiting("write", inside);
      case SEMAPHORE -> "semaphore." + counting();
      case LATCH ->
          "latch."
              + any("countDown", "countDown latch.countDown", "await", "await:" + nanos(), "count");
      case PARK -> "thread." + any("park", "park:" + nanos(), "unpark:" + other, "unpark:" + self);
      case MONITOR -> {
        String call =
            "monitor." + any("wait:0", "wait:1", "wait:1", "wait:-1", "notify", "notifyAll");
        yield random.nextInt(8) == 0 ? call : "{ " + call + inside + " }";
      }
      case JOIN ->
          "thread."
              + any(
                  "join:" + other,
                  "joinBriefly:" + other,
                  "isAlive:" + other,
                  "sleep:" + any("0", "1", "-1"));
    };
  }

  private String locking(String lock, String inside, String question) {
    String take = lock + "." + any("lock", "lockInterruptibly", "tryLock", "tryLock:" + nanos());
    return switch (random.nextInt(8)) {
      case 0 -> take;
      case 1 -> any(lock + ".unlock", question, question);
      default -> take + inside + " " + lock + ".unlock" + any("", "", " " + question);
    };
  }

  private String readingOrWriting(String inside) {
    String question = any("ask.isWriteLocked", "ask.readers", "ask.ownHolds");
    return random.nextInt(6) == 0
        ? "write.lock read.lock write.unlock" + inside + " read.unlock"
        : locking(any("read", "write"), inside, question);
  }

  private String waiting(String lock, String inside) {
    String call =
        lock
            + "."
            + (random.nextBoolean()
                ? any("signal", "signalAll")
                : any(
                    "await", "awaitUninterruptibly", "await:" + nanos(), "awaitNanos:" + nanos()));
    String body = random.nextBoolean() ? " " + call + inside : inside + " " + call;
    return random.nextInt(10) == 0 ? call : lock + ".lock" + body + " " + lock + ".unlock";
  }

  private String counting() {
    String permits = any("1", "1", "1", "1", "1", "2", "2", "0", "-1", "" + Integer.MAX_VALUE);
    return switch (random.nextInt(10)) {
      case 0, 1, 2, 3 -> "release:" + permits;
      case 4, 5 -> any("acquire:", "acquireUninterruptibly:") + permits;
      case 6 -> any("tryOneFor:", "tryOneFor:", "tryTwoFor:") + nanos();
      case 7 -> "tryAcquire:" + permits;
      case 8 -> "reduce:" + permits;
      default -> any("drain", "available");
    };
  }

  private String nanos() {
    return any("0", "-5", "100000", "100000", "330000", "" + Long.MAX_VALUE);
  }

  private String any(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
