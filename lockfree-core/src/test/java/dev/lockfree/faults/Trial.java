package dev.lockfree.faults;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * One run of a test, in which one place of the code under test fails.
 *
 * <pre>{@code
 * @ExtendWith(FaultInjection.class)
 * class ExampleTest {
 *   @Test
 *   void anOfferThatThrowsAddsNothing() throws Throwable {
 *     Trial.failEachInTurn(Fault.HEAP, trial -> {
 *       Queue<String> queue = new MichaelScottQueue<>();
 *       boolean returned = trial.returns(() -> queue.offer("a"));
 *       assertThat(queue).hasSize(returned ? 1 : 0);
 *     });
 *   }
 * }
 * }</pre>
 */
public final class Trial {
  /** A test's code. */
  public interface Body {
    void run(Trial trial) throws Throwable;
  }

  /** The calls in which a place is to fail. */
  public interface Calls {
    void run() throws Throwable;
  }

  private static final int MAX_PLACES = 20_000;

  final Fault fault;
  final Set<String> linked = ConcurrentHashMap.newKeySet();
  volatile boolean warming;
  private final VirtualMachineError error;
  private final int failing;
  private final boolean lasting;
  private int passed;
  private volatile String struck;
  private volatile Predicate<Thread> victims = thread -> false;

  private Trial(Fault fault, int failing, boolean lasting) {
    this.fault = fault;
    this.error = fault.newError();
    this.failing = failing;
    this.lasting = lasting;
  }

  /**
   * Runs {@code body} with the first place failing, then the second, and so on, until a run ends
   * before its turn comes. It does so twice: with only that place failing, and with all after it
   * failing too, as on a heap that stays full.
   *
   * @return in how many runs a place failed
   */
  public static int failEachInTurn(Fault fault, Body body) {
    return failEachInTurn(fault, false, body) + failEachInTurn(fault, true, body);
  }

  /** One half of {@link #failEachInTurn(Fault, Body)}. */
  public static int failEachInTurn(Fault fault, boolean lasting, Body body) {
    if (!(body.getClass().getClassLoader() instanceof FaultLoader)) {
      throw new IllegalStateException("the test lacks @ExtendWith(FaultInjection.class)");
    }
    for (int place = 0; place < MAX_PLACES; place++) {
      Trial trial = new Trial(fault, place, lasting);
      Places.trial = trial;
      try {
        body.run(trial);
      } catch (Throwable thrown) {
        throw new AssertionError(trial + ": " + thrown, thrown);
      } finally {
        Places.trial = null;
      }
      if (!trial.hasStruck()) {
        return place;
      }
    }
    throw new AssertionError("the calls pass more than " + MAX_PLACES + " places");
  }

  /** Makes calls that may fail on this thread, and returns false if they threw the error. */
  public boolean returns(Calls calls) throws Throwable {
    Thread caller = Thread.currentThread();
    return returns(thread -> thread == caller, calls);
  }

  /** Likewise, but meanwhile the places that any of the given threads passes count. */
  public boolean returns(Predicate<Thread> threads, Calls calls) throws Throwable {
    victims = threads;
    try {
      calls.run();
      return true;
    } catch (VirtualMachineError thrown) {
      if (thrown != error) {
        throw thrown;
      }
      return false;
    } finally {
      victims = thread -> false;
    }
  }

  /** Makes calls that cannot fail, and whose accesses count as linked from then on. */
  public void warmUp(Calls calls) throws Throwable {
    warming = true;
    calls.run();
    warming = false;
  }

  /** Returns whether a place has failed, even if the error was caught. */
  public boolean hasStruck() {
    return struck != null;
  }

  void pass(String place) {
    if (victims.test(Thread.currentThread()) && fails(place)) {
      throw error;
    }
  }

  private synchronized boolean fails(String place) {
    if (passed++ == failing) {
      struck = place;
      return true;
    }
    return lasting && hasStruck();
  }

  @Override
  public String toString() {
    return hasStruck()
        ? "%s fault at %s%s".formatted(fault, struck, lasting ? " and from there on" : "")
        : "no fault";
  }
}
