package dev.lockfree.lock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockfree.Load;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class CasMutexTest {
  private final CasMutex lock = new CasMutex();
  private int count;

  @Test
  void excludesWithMoreThreadsThanCores() throws Exception {
    Runnable increments =
        () -> {
          for (int i = 0; i < 20_000; i++) {
            lock.lock();
            count++;
            lock.unlock();
          }
        };
    Load.inParallel(Collections.nCopies(8, Executors.callable(increments)));
    assertThat(count).isEqualTo(160_000);
  }

  @Test
  void misuseThrowsAndLeavesTheLockAsItWas() throws Exception {
    assertThatThrownBy(lock::unlock).isInstanceOf(IllegalMonitorStateException.class);
    lock.lock();
    assertThatThrownBy(lock::lock).hasMessageContaining("not reentrant");
    assertThatThrownBy(lock::tryLock).hasMessageContaining("not reentrant");
    Load.inParallel(
        List.of(
            () ->
                assertThatThrownBy(lock::unlock).isInstanceOf(IllegalMonitorStateException.class)));
    assertThat(lock.isHeldByCurrentThread()).isTrue();
  }

  @Test
  void waitsEndByTimeoutOrInterrupt() throws Exception {
    lock.lock();
    Load.inParallel(List.of(() -> assertThat(lock.tryLock(1, TimeUnit.MILLISECONDS)).isFalse()));
    FutureTask<Object> waiting =
        new FutureTask<>(
            () ->
                assertThatThrownBy(lock::lockInterruptibly)
                    .isInstanceOf(InterruptedException.class));
    Thread thread = new Thread(waiting);
    thread.start();
    thread.interrupt();
    waiting.get(2, TimeUnit.MINUTES);
    assertThat(lock.newCondition().await(1, TimeUnit.MILLISECONDS)).isFalse();
    assertThat(lock.isHeldByCurrentThread()).isTrue();
  }
}
