package dev.lockfree.acceptance.programs;

import dev.lockfree.lock.CasMutex;
import dev.lockfree.memory.LlScCell;
import dev.lockfree.memory.NodePool;
import dev.lockfree.memory.StampedIndex;
import dev.lockfree.queue.MpscQueue;
import dev.lockfree.queue.RefCountedQueue;
import dev.lockfree.queue.SegmentQueue;
import dev.lockfree.queue.SpscQueue;
import dev.lockfree.queue.StampedQueue;
import dev.lockfree.stack.ConcurrentStack;
import dev.lockfree.stack.RefCountedStack;
import dev.lockfree.stack.StampedStack;
import dev.lockfree.stack.TreiberStack;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.function.IntFunction;

/** Random calls on the stacks, the mutex and the parts, and constructors given bad sizes. */
@Program
final class OtherStructures {
  private static final Random RANDOM = new Random(1);

  private interface Action {
    void run() throws Exception;
  }

  public static void main(String[] args) {
    List<Callable<Object>> calls = new ArrayList<>();
    for (ConcurrentStack<Integer> stack :
        List.<ConcurrentStack<Integer>>of(
            new TreiberStack<>(), new StampedStack<>(3), new RefCountedStack<>(3))) {
      calls.add(() -> stack.push(RANDOM.nextInt(9) == 0 ? null : RANDOM.nextInt(9)));
      calls.addAll(List.of(stack::pop, stack::peek, stack::isEmpty));
    }
    addMutex(calls);
    addParts(calls);
    for (IntFunction<Object> maker :
        List.<IntFunction<Object>>of(
            size -> new StampedStack<>(size).capacity(),
            size -> new RefCountedStack<>(size).capacity(),
            size -> new StampedQueue<>(size).capacity(),
            size -> new RefCountedQueue<>(size).capacity(),
            size -> new SpscQueue<>(size).capacity(),
            size -> new SegmentQueue<>(size).capacity(),
            size -> new MpscQueue<>(size).capacity())) {
      calls.add(() -> maker.apply(RANDOM.nextInt(9) == 0 ? (1 << 30) + 1 : RANDOM.nextInt(9) - 1));
    }
    for (int i = 0; i < 3000; i++) {
      int call = RANDOM.nextInt(calls.size());
      System.out.println(call + ": " + RandomCalls.outcome(calls.get(call)));
    }
  }

  private static void addMutex(List<Callable<Object>> calls) {
    CasMutex mutex = new CasMutex();
    Condition condition = mutex.newCondition();
    for (Action action :
        List.<Action>of(
            mutex::lock,
            mutex::lockInterruptibly,
            mutex::tryLock,
            () -> mutex.tryLock(1, TimeUnit.MICROSECONDS),
            mutex::unlock,
            mutex::unlock,
            condition::signal,
            condition::signalAll,
            () -> condition.awaitNanos(1),
            () -> System.out.println(condition.await(1, TimeUnit.MICROSECONDS)),
            () -> System.out.println(condition.awaitUntil(new Date(0))))) {
      calls.add(
          () -> {
            if (RANDOM.nextInt(4) == 0) {
              Thread.currentThread().interrupt();
            }
            action.run();
            return List.of(
                Thread.interrupted(), mutex, mutex.isLocked(), mutex.isHeldByCurrentThread());
          });
    }
  }

  private static void addParts(List<Callable<Object>> calls) {
    NodePool pool = new NodePool(3);
    calls.add(pool::acquire);
    calls.add(
        () -> {
          pool.release(RANDOM.nextInt(5) - 1);
          return pool.size();
        });
    LlScCell<Integer> cell = new LlScCell<>(0);
    List<LlScCell.Link<Integer>> links = new ArrayList<>(List.of(cell.loadLinked()));
    calls.add(() -> links.set(0, cell.loadLinked()).value());
    calls.add(() -> cell.storeConditional(links.get(0), RANDOM.nextInt(3)));
    calls.add(() -> cell.validate(links.get(0)) + " " + cell.get());
    calls.add(() -> StampedIndex.next(RANDOM.nextLong(), RANDOM.nextInt()));
  }
}
