package dev.lockfree;

import static dev.lockfree.Threads.parked;
import static dev.lockfree.Threads.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.deque.WorkStealingDeque;
import dev.lockfree.faults.Fault;
import dev.lockfree.faults.FaultInjection;
import dev.lockfree.faults.Trial;
import dev.lockfree.lock.CasMutex;
import dev.lockfree.memory.LlScCell;
import dev.lockfree.memory.NodePool;
import dev.lockfree.stack.ConcurrentStack;
import dev.lockfree.stack.RefCountedStack;
import dev.lockfree.stack.StampedStack;
import dev.lockfree.stack.TreiberStack;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** In all but the queues, a call that throws for lack of memory or stack has not happened. */
@ExtendWith(FaultInjection.class)
class StructureErrorsTest {
  private static void assertHoldsUnderEachFault(Fault fault, Trial.Body body) {
    assertThat(Trial.failEachInTurn(fault, body)).isPositive();
  }

  @ParameterizedTest
  @EnumSource
  void stacks(Fault fault) {
    for (Supplier<ConcurrentStack<Integer>> maker :
        List.<Supplier<ConcurrentStack<Integer>>>of(
            TreiberStack::new, () -> new StampedStack<>(3), () -> new RefCountedStack<>(3))) {
      assertHoldsUnderEachFault(
          fault,
          trial -> {
            ConcurrentStack<Integer> stack = maker.get();
            Deque<Integer> plain = new ArrayDeque<>();
            trial.returns(
                () -> {
                  for (int i = 0; i < 5; i++) {
                    if (i < 2) {
                      assertThat(stack.push(i)).isEqualTo(plain.offerFirst(i));
                    } else {
                      assertThat(stack.pop()).isEqualTo(plain.pollFirst());
                    }
                    assertThat(stack.peek()).isEqualTo(plain.peekFirst());
                  }
                });
            while (plain.size() < 3) {
              assertThat(stack.push(9)).isEqualTo(plain.offerFirst(9));
            }
            plain.forEach(each -> assertThat(stack.pop()).isEqualTo(each));
            assertThat(stack.isEmpty()).isTrue();
          });
    }
  }

  @ParameterizedTest
  @EnumSource
  void deque(Fault fault) {
    assertHoldsUnderEachFault(
        fault,
        trial -> {
          WorkStealingDeque<Integer> deque = new WorkStealingDeque<>(1);
          Deque<Integer> plain = new ArrayDeque<>();
          trial.returns(
              () -> {
                for (int i = 0; i < 3; i++) {
                  deque.push(i);
                  plain.addLast(i);
                }
                assertThat(deque.steal()).isEqualTo(plain.pollFirst());
                for (int i = 0; i < 3; i++) {
                  assertThat(deque.pop()).isEqualTo(plain.pollLast());
                }
              });
          assertThat(deque.size()).isEqualTo(plain.size());
          for (int i = 10; i < 15; i++) {
            deque.push(i);
            plain.addLast(i);
          }
          assertThat(deque.pop()).isEqualTo(plain.pollLast());
          plain.forEach(each -> assertThat(deque.steal()).isEqualTo(each));
          assertThat(deque.pop()).isNull();
        });
  }

  @ParameterizedTest
  @EnumSource
  void parts(Fault fault) {
    assertHoldsUnderEachFault(
        fault,
        trial -> {
          NodePool pool = new NodePool(2);
          List<Integer> held = new ArrayList<>();
          LlScCell<String> cell = new LlScCell<>("");
          StringBuilder stored = new StringBuilder();
          trial.returns(
              () -> {
                held.add(pool.acquire());
                pool.release(held.get(0));
                held.clear();
                cell.set("a");
                stored.append("a");
                stored.append(cell.storeConditional(cell.loadLinked(), "ab") ? "b" : "?");
              });
          held.forEach(pool::release);
          assertThat(IntStream.range(0, 3).map(i -> pool.acquire()))
              .containsExactlyInAnyOrder(0, 1, NodePool.NONE);
          assertThat(cell.get()).isEqualTo(stored.toString());
        });
  }

  @ParameterizedTest
  @EnumSource
  void aMutexIsHeldExactlyIfTheCallsSaySo(Fault fault) {
    assertHoldsUnderEachFault(
        fault,
        trial -> {
          CasMutex mutex = new CasMutex();
          Condition condition = mutex.newCondition();
          for (Trial.Calls lock :
              List.<Trial.Calls>of(
                  mutex::lock,
                  mutex::lockInterruptibly,
                  mutex::tryLock,
                  () -> mutex.tryLock(1, TimeUnit.SECONDS))) {
            boolean held = trial.returns(lock);
            assertThat(mutex.isLocked()).isEqualTo(held);
            if (held) {
              trial.returns(condition::signalAll);
              held = !trial.returns(mutex::unlock);
            }
            assertThat(mutex.isHeldByCurrentThread()).isEqualTo(held);
            if (held) {
              mutex.unlock();
            }
            assertThat(mutex.isLocked()).isFalse();
          }
        });
  }

  /** If the stack ends between freeing and waking, the next unlock makes up for it. */
  @ParameterizedTest
  @EnumSource
  void aMutexLeavesNobodyParked(Fault fault) {
    assertHoldsUnderEachFault(
        fault,
        trial -> {
          CasMutex mutex = new CasMutex();
          Condition condition = mutex.newCondition();
          Future<Object> waiter =
              parked(
                  Executors.callable(
                      () -> {
                        mutex.lock();
                        condition.awaitUninterruptibly();
                        mutex.unlock();
                      }));
          mutex.lock();
          if (!trial.returns(condition::signal)) {
            condition.signal();
          }
          if (!trial.returns(mutex::unlock)) {
            mutex.unlock();
          } else if (fault == Fault.STACK) {
            mutex.lock();
            mutex.unlock();
          }
          result(waiter);
        });
  }
}
