package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.instrument.Access;
import dev.lockfree.verify.instrument.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Monitors, parking, interrupts and the lives of threads, in terms of {@link Control} variables.
 */
final class Threads {
  private static final Predicate<@Nullable Object> IS_CLEAR = Objects::isNull;
  private static final Predicate<@Nullable Object> IS_SET = Objects::nonNull;
  private static final Predicate<@Nullable Object> NOT_RUNNING =
      state -> state != Thread.State.RUNNABLE;
  private static final long TICK_NANOS = 1_000_000;

  private final Engine engine;

  /** The objects that stand for a program's own threads. They are never started. */
  private final List<Thread> standIns = new ArrayList<>();

  Threads(Engine engine) {
    this.engine = engine;
  }

  /** Returns this execution's identity of the program's thread of that number. */
  Identity identity(int number) {
    while (standIns.size() <= number) {
      standIns.add(new Thread("thread " + standIns.size()));
    }
    Shadow shadow = engine.heap.shadow(standIns.get(number));
    if (shadow.identity == null) {
      shadow.identity = new Identity(standIns.get(number), number);
      Control.STATE.set(shadow, 0, Thread.State.RUNNABLE);
    }
    return shadow.identity;
  }

  private Identity self() {
    return engine.execution().current.identity;
  }

  private @Nullable Object apply(
      Object object, Control slot, Access access, @Nullable Object operand, Site site) {
    return engine.requests.control(object, slot, access, null, operand, null, site);
  }

  /** Clears a flag, and returns whether it was set. */
  private boolean clear(Thread thread, Control flag, Site site) {
    return engine.requests.control(thread, flag, Control.CLEAR, true, null, null, site) != null;
  }

  void enter(Object monitor, Site site) {
    Shadow shadow = engine.heap.shadow(monitor);
    if (!holds(monitor)) {
      engine.requests.control(monitor, Control.MONITOR, Control.TAKE, null, self(), IS_CLEAR, site);
    }
    shadow.holds++;
  }

  void exit(Object monitor, Site site) {
    if (--engine.heap.shadow(monitor).holds == 0) {
      apply(monitor, Control.MONITOR, Control.GIVE, null, site);
    }
  }

  boolean holds(Object monitor) {
    return Control.MONITOR.get(engine.heap.shadow(monitor), 0) == self();
  }

  private Shadow owned(Object monitor) {
    if (!holds(monitor)) {
      throw new IllegalMonitorStateException("current thread is not owner");
    }
    return engine.heap.shadow(monitor);
  }

  /** A wait with a timeout may end at any moment. There are no spurious wake-ups. */
  void await(Object monitor, long nanos, Site site) throws InterruptedException {
    Shadow shadow = owned(monitor);
    Identity self = self();
    apply(self.thread, Control.WAKE, Control.QUIET_SET, null, site);
    checkInterrupt(site);
    int holds = shadow.holds;
    shadow.waiters = Stream.concat(shadow.waiters.stream(), Stream.of(self)).toList();
    shadow.holds = 0;
    self.notified = false;
    self.waitingOn = monitor;
    apply(monitor, Control.MONITOR, Control.GIVE, null, site);
    if (nanos == 0) {
      engine.requests.control(self.thread, Control.WAKE, Control.READ, null, null, IS_SET, site);
    }
    enter(monitor, site);
    shadow.holds = holds;
    if (!self.notified) {
      shadow.waiters = shadow.waiters.stream().filter(waiter -> waiter != self).toList();
      checkInterrupt(site);
      pass(nanos, site);
    }
  }

  void signal(Object monitor, boolean all, Site site) {
    Shadow shadow = owned(monitor);
    List<Identity> woken = shadow.waiters;
    if (!all && woken.size() > 1) {
      Event choice = new Event(engine.execution().current, Event.Type.CHOICE, site);
      choice.alternatives = woken.size();
      woken = List.of(woken.get(engine.execution().step(choice).choice / 2));
    }
    for (Identity waiter : woken) {
      shadow.waiters = shadow.waiters.stream().filter(other -> other != waiter).toList();
      waiter.notified = true;
      apply(waiter.thread, Control.WAKE, Control.GIVE, true, site);
    }
  }

  void park(long nanos, Site site) {
    Thread self = self().thread;
    if (isInterrupted(self, false, site)) {
      clear(self, Control.PERMIT, site);
    } else if (nanos == 0) {
      engine.requests.control(self, Control.PERMIT, Control.TAKE, null, null, IS_SET, site);
    } else if (!clear(self, Control.PERMIT, site)) {
      pass(nanos, site);
    }
  }

  void unpark(Thread thread, Site site) {
    apply(thread, Control.PERMIT, Control.GIVE, true, site);
  }

  void sleep(long nanos, Site site) throws InterruptedException {
    checkInterrupt(site);
    pass(nanos, site);
  }

  private void checkInterrupt(Site site) throws InterruptedException {
    if (isInterrupted(self().thread, true, site)) {
      throw new InterruptedException();
    }
  }

  boolean isInterrupted(Thread thread, boolean clear, Site site) {
    return clear
        ? clear(thread, Control.INTERRUPT, site)
        : apply(thread, Control.INTERRUPT, Control.READ, null, site) != null;
  }

  void interrupt(Thread thread, Site site) {
    apply(thread, Control.INTERRUPT, Control.GIVE, true, site);
    apply(thread, Control.WAKE, Control.GIVE, true, site);
    unpark(thread, site);
  }

  /** Lets time pass. It shows only in the clock, so a loop that never reads that still repeats. */
  private long pass(long nanos, Site site) {
    long step = Math.max(0, Math.min(nanos, 1L << 50));
    return (Long) requireNonNull(apply(Heap.GLOBAL, Control.CLOCK, Control.QUIET_ADD, step, site))
        + step;
  }

  long nanoTime(Site site) {
    Strand strand = engine.execution().current;
    strand.drift++;
    return pass(TICK_NANOS << Math.min(strand.boredom, 20), site);
  }

  void start(Thread thread, Site site) {
    Execution execution = engine.execution();
    execution.recording = true;
    if (apply(thread, Control.STATE, Control.READ, null, site) != null) {
      throw new IllegalThreadStateException();
    }
    apply(thread, Control.STATE, Control.GIVE, Thread.State.RUNNABLE, site);
    pass(0, site); // Makes all starts conflict, since they number the strands.
    Identity identity =
        new Identity(
            thread,
            1
                + execution.strands.stream()
                    .mapToInt(s -> s.identity.number)
                    .reduce(engine.ownThreads, Math::max));
    identity.parent = self();
    engine.heap.shadow(thread).identity = identity;
    Strand parent = execution.current;
    Strand child = execution.fork(identity, () -> live(thread, site));
    child.causes = Clocks.after(parent.causes, parent.events.get(parent.events.size() - 1));
  }

  @SuppressWarnings("DoNotCall") // This strand is the thread.
  private void live(Thread thread, Site site) {
    apply(thread, Control.STATE, Control.READ, null, site);
    try {
      thread.run();
    } catch (RuntimeException | AssertionError e) {
      throw engine.unsupported("starts a thread that throws " + e, site);
    }
    apply(thread, Control.STATE, Control.GIVE, Thread.State.TERMINATED, site);
  }

  void join(Thread thread, long nanos, Site site) throws InterruptedException {
    if (state(thread, site) == Thread.State.RUNNABLE) {
      checkInterrupt(site);
      engine.requests.control(
          thread, Control.STATE, Control.READ, null, null, nanos == 0 ? NOT_RUNNING : null, site);
    }
  }

  Thread.State state(Thread thread, Site site) {
    return apply(thread, Control.STATE, Control.READ, null, site) instanceof Thread.State state
        ? state
        : Thread.State.NEW;
  }
}
