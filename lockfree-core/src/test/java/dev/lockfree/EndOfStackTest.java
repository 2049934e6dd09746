package dev.lockfree;

import static dev.lockfree.Threads.onSmallStack;
import static dev.lockfree.Threads.parked;
import static dev.lockfree.Threads.result;
import static dev.lockfree.Threads.withLeastStack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.lock.CasMutex;
import dev.lockfree.queue.BoundedQueue;
import dev.lockfree.queue.ParkingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Condition;
import org.junit.jupiter.api.Test;

/** On a real stack, the deepest call that returns wakes whom it should, and none before it acts. */
class EndOfStackTest {
  private static final int ROUNDS = 6;

  /** The code is interpreted at first, and is compiled bit by bit. */
  private static void inRounds(Runnable warmUp, Callable<?> round) throws Exception {
    onSmallStack(
        () -> {
          for (int i = 0; i < ROUNDS; i++) {
            round.call();
            for (int j = 0; j < 300 * i * i; j++) {
              warmUp.run();
            }
          }
          return null;
        });
  }

  @Test
  void aQueueWakesBothSides() throws Exception {
    BlockingQueue<String> queue = new ParkingQueue<>(new BoundedQueue<>(1));
    inRounds(
        () -> {
          queue.add("");
          queue.remove();
        },
        () -> {
          Future<String> consumer = parked(queue::take);
          withLeastStack(() -> queue.offer("a"));
          assertThat(result(consumer)).isEqualTo("a");
          assertThat(queue.offer("b")).isTrue();
          Future<Object> producer =
              parked(
                  () -> {
                    queue.put("c");
                    return null;
                  });
          withLeastStack(queue::poll);
          result(producer);
          return assertThat(queue.poll()).isEqualTo("c");
        });
  }

  @Test
  void aMutexWakesForUnlockAndSignal() throws Exception {
    CasMutex mutex = new CasMutex();
    Condition condition = mutex.newCondition();
    Runnable pass =
        () -> {
          mutex.lock();
          condition.signal();
          mutex.unlock();
        };
    inRounds(
        pass,
        () -> {
          Future<Object> waiter =
              parked(
                  () -> {
                    mutex.lock();
                    condition.await();
                    mutex.unlock();
                    return null;
                  });
          mutex.lock();
          withLeastStack(condition::signal);
          withLeastStack(mutex::unlock);
          result(waiter);
          mutex.lock();
          Future<Object> contender = parked(Executors.callable(pass));
          withLeastStack(mutex::unlock);
          return result(contender);
        });
  }
}
