package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.schedule.ThreadIdentity;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Says which identity a {@code Thread} has in one execution. */
public final class Identities {
  private final ScenarioThreadObjects objects;
  private final Heap heap;
  private final List<@Nullable ThreadIdentity> ofScenario = new ArrayList<>(4);
  private final Map<Thread, ThreadIdentity> byThread = new IdentityHashMap<>(4);

  public Identities(ScenarioThreadObjects objects, Heap heap) {
    this.objects = objects;
    this.heap = heap;
  }

  /** The identity of the scenario's thread of that number. The main thread's is 0. */
  public ThreadIdentity ofScenarioThread(int number) {
    while (ofScenario.size() <= number) {
      ofScenario.add(null);
    }
    ThreadIdentity identity = ofScenario.get(number);
    if (identity == null) {
      identity = add(new ThreadIdentity(objects.fresh(number), number + 1, null));
      ofScenario.set(number, identity);
      SyncSlot.LIFE.set(heap.state(identity.thread), 0, Thread.State.RUNNABLE);
    }
    return identity;
  }

  ThreadIdentity add(ThreadIdentity identity) {
    byThread.put(identity.thread, identity);
    return identity;
  }

  @Nullable ThreadIdentity find(Object object) {
    return object instanceof Thread thread ? byThread.get(thread) : null;
  }

  public ThreadIdentity of(Thread thread) {
    ThreadIdentity known = byThread.get(thread);
    if (known != null) {
      return known;
    }
    long id = (1L << 20) + (heap.lastingHash(heap.state(thread)) >>> 12);
    return add(new ThreadIdentity(thread, id, null)); // An initialiser made it, or the JDK.
  }
}
