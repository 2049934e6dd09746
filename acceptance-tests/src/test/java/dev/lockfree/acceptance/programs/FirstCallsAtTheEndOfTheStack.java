package dev.lockfree.acceptance.programs;

import dev.lockfree.deterministic.Deterministic;
import dev.lockfree.deterministic.DeterministicLock;
import java.util.concurrent.locks.Lock;

/** A JVM's first lock and first interrupt overflow the stack, and later runs work all the same. */
@Program(
    except = {"c04f74e", "1e6733a"},
    prints = "locked\ninterrupted\n")
final class FirstCallsAtTheEndOfTheStack {
  public static void main(String[] args) {
    Lock lock = new DeterministicLock();
    overflow(() -> asDeepAsCanBe(lock::lock));
    Deterministic.run(lock::lock);
    System.out.println("locked");

    overflow(
        () -> {
          Runnable interrupt = Thread.currentThread()::interrupt;
          Deterministic.spawn(() -> asDeepAsCanBe(interrupt));
        });
    Deterministic.run(
        () -> {
          Deterministic.spawn(Thread.currentThread()::interrupt).join();
          System.out.println(Thread.interrupted() ? "interrupted" : "not interrupted");
        });
  }

  private static void overflow(Runnable body) {
    try {
      Deterministic.run(body);
    } catch (VirtualMachineError | BootstrapMethodError expected) {
      // The error struck halfway through a call.
    }
  }

  private static void asDeepAsCanBe(Runnable call) {
    try {
      asDeepAsCanBe(call);
    } catch (StackOverflowError e) {
      call.run();
    }
  }
}
