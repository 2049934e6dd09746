package dev.lockfree.verify.memory;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Grows a random execution in a {@link Comparison}. Each has its own mix of modes and kinds, since
 * some rules only decide where nearly everything is volatile, or fenced, or dependent.
 */
final class RandomExecution {
  private static final Mode[] READS = {Mode.PLAIN, Mode.OPAQUE, Mode.ACQUIRE, Mode.VOLATILE};
  private static final Mode[] WRITES = {Mode.PLAIN, Mode.OPAQUE, Mode.RELEASE, Mode.VOLATILE};

  // Variables are numbered: synchronizers, then those that threads share, then plain ones that
  // they seldom do.
  private static final int FIRST_COMMON = 2;
  private static final int FIRST_RARE = 8;
  private static final int RARE = 6;

  private enum Kind {
    READ,
    WRITE,
    UPDATE,
    FAILED_UPDATE
  }

  private final SplittableRandom random;
  private final Comparison comparison;
  private final Map<Integer, List<Integer>> readsOfThread = new HashMap<>();
  private final double[] kinds;
  private final double[] modes;
  private final double[] fences;

  /** The weights of a common variable, a rare one, a fence and a synchronizer. */
  private final double[] steps;

  private final double dependent;
  private final boolean twoAddresses;

  RandomExecution(long seed, Comparison comparison) {
    this.random = new SplittableRandom(seed);
    this.comparison = comparison;
    kinds = new double[] {1, 1, weight() / 2, weight() / 3};
    modes = new double[] {weight(), weight() + 0.01, weight(), 2 * weight()};
    fences = new double[] {weight(), weight(), weight(), weight(), 3 * weight() + 0.01};
    steps = new double[] {1, weight(), weight(), weight() / 2};
    dependent = random.nextDouble(1.5);
    twoAddresses = random.nextInt(3) == 0;
  }

  private double weight() {
    return random.nextBoolean() ? 0 : random.nextDouble();
  }

  private int pick(double[] weights) {
    double total = 0;
    int picked = 0;
    for (int i = 0; i < weights.length; i++) {
      total += weights[i];
      picked = random.nextDouble() * total < weights[i] ? i : picked;
    }
    return picked;
  }

  /** A few threads take so many steps on a few variables, in any order. */
  void interleave(int length) {
    int threads = random.nextInt(2, 5);
    int variables = random.nextInt(2, 5);
    double staying = random.nextDouble(0.8);
    int thread = 0;
    for (int step = 0; step < length; step++) {
      thread = random.nextDouble() < staying ? thread : random.nextInt(threads);
      if (random.nextInt(200) == 0) {
        comparison.restart();
      }
      step(thread, FIRST_COMMON + random.nextInt(variables), true);
    }
  }

  /**
   * Threads run one after another, and each begins at the variable where the last one ended. So a
   * stale access by a later thread closes a cycle, which chance alone would seldom build (Alglave,
   * Maranget, Sarkar and Sewell, "Fences in Weak Memory Models", CAV 2010).
   */
  void relay() {
    int threads = random.nextInt(2, 5);
    int variable = FIRST_COMMON;
    Kind last = Kind.READ;
    for (int thread = 0; thread < threads; thread++) {
      Kind first = last == Kind.READ || random.nextInt(4) == 0 ? Kind.WRITE : Kind.READ;
      take(access(thread, variable, first), 0);
      int next = random.nextInt(4) == 0 ? variable : variable + 1;
      for (int between = random.nextInt(4); between > 0; between--) {
        step(thread, random.nextBoolean() ? variable : next, false);
      }
      variable = next;
      if (thread > 0) {
        closeCycles(thread, variable);
      }
      last = random.nextInt(3) == 0 ? Kind.READ : Kind.WRITE;
      take(access(thread, variable, last), 0);
    }
    interleave(random.nextInt(6));
  }

  /** Asks about the variables so far, perhaps after a bystander has made a rare one shared. */
  private void closeCycles(int thread, int lastVariable) {
    if (steps[1] > 0 && random.nextBoolean()) {
      take(access(thread + 1, FIRST_RARE + random.nextInt(2), Kind.WRITE), 0);
    }
    for (int variable = FIRST_COMMON; variable <= lastVariable; variable++) {
      comparison.candidates(access(thread, variable, Kind.READ));
      comparison.candidates(access(thread, variable, Kind.WRITE));
    }
    if (steps[1] > 0) {
      comparison.candidates(access(thread, FIRST_RARE + random.nextInt(2), Kind.WRITE));
      comparison.candidates(access(thread, FIRST_COMMON, Kind.WRITE));
    }
  }

  private void step(int thread, int variable, boolean mayBeStale) {
    int sort = pick(steps);
    if (sort == 2) {
      comparison.add(thread, Fence.values()[pick(fences)]);
    } else if (sort == 3) {
      take(synchronization(thread), 0);
    } else {
      int rare = FIRST_RARE + random.nextInt(mayBeStale ? RARE : 2);
      MemoryAction action = access(thread, sort == 0 ? variable : rare, Kind.values()[pick(kinds)]);
      List<Integer> allowed = comparison.candidates(action);
      int last = mayBeStale ? allowed.size() - 1 : 0;
      if (random.nextInt(6) > 0) { // Or else it is postponed.
        take(action, allowed.get(random.nextInt(3) == 0 ? last : random.nextInt(last + 1) / 2));
      }
    }
  }

  private void take(MemoryAction action, int missed) {
    int number = comparison.add(action, missed);
    if (action.read() != null && !action.synchronizer()) {
      readsOfThread.computeIfAbsent(action.thread(), unused -> new ArrayList<>()).add(number);
    }
  }

  private MemoryAction access(int thread, int variable, Kind kind) {
    boolean atomic = kind == Kind.UPDATE || kind == Kind.FAILED_UPDATE;
    Mode read = kind == Kind.WRITE ? null : mode(READS, atomic, variable);
    Mode write = kind == Kind.WRITE || kind == Kind.UPDATE ? mode(WRITES, atomic, variable) : null;
    int first = address(thread);
    int last = twoAddresses && random.nextBoolean() ? address(thread) : first;
    return new MemoryAction(thread, variable, read, write, atomic, false, first, last);
  }

  private Mode mode(Mode[] all, boolean atomic, int variable) {
    return all[Math.max(atomic ? 1 : 0, variable < FIRST_RARE ? pick(modes) : 0)];
  }

  private int address(int thread) {
    List<Integer> reads = readsOfThread.getOrDefault(thread, List.of());
    return reads.isEmpty() || random.nextDouble() >= dependent
        ? MemoryAction.NO_ADDRESS
        : reads.get(reads.size() - 1 - random.nextInt(Math.min(3, reads.size())));
  }

  private MemoryAction synchronization(int thread) {
    boolean atomic = random.nextBoolean();
    Mode mode = atomic && random.nextInt(4) == 0 ? Mode.OPAQUE : Mode.VOLATILE;
    Mode write = random.nextInt(3) == 0 ? mode : null;
    return new MemoryAction(
        thread,
        random.nextInt(FIRST_COMMON),
        atomic || write == null ? mode : null,
        write,
        atomic,
        true,
        MemoryAction.NO_ADDRESS,
        MemoryAction.NO_ADDRESS);
  }
}
