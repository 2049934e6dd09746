package dev.lockfree.acceptance.programs;

import dev.lockfree.lock.CasMutex;
import java.util.concurrent.TimeUnit;

/** The structures need no permission, on a JDK that has a security manager. */
@Program(except = "1e6733a", prints = "[1] false\n")
final class UnderSecurityManager {
  @SuppressWarnings("removal")
  public static void main(String[] args) throws InterruptedException {
    if (Runtime.version().feature() == 17) {
      System.setSecurityManager(new SecurityManager());
    }
    CasMutex mutex = new CasMutex();
    mutex.lock();
    System.out.println(
        FirstQueues.all(1).stream().map(queue -> queue.fill(() -> 1, 1)).distinct().toList()
            + " "
            + mutex.newCondition().await(1, TimeUnit.MILLISECONDS));
  }
}
