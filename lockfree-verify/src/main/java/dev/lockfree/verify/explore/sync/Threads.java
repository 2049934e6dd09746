package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Scheduler;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadIdentity;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.ThreadHooks;
import dev.lockfree.verify.hooks.VirtualMachineErrors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lives of the threads that the code makes: their start, their state and their end. */
public final class Threads implements Machine.Threads {
  /** The site of what starts and ends a thread that the code did not start. */
  public static final Site FORK = Site.synthetic("fork");

  private static final int FIRST_ID = 20;

  /** The parts that give a new thread its identity, its values and its time. */
  public record Inheritance(
      Identities identities, ThreadLocals locals, VirtualClock clock, ClassLoader sandbox) {}

  private final boolean isProgram;
  private final SyncVariables variables;
  private final ThreadTable table;
  private final Waits waits;
  private final Interrupts interrupts;
  private final Sleeps sleeps;
  private final Inheritance inheritance;
  private final Monitor monitor;
  private final Scheduler scheduler;
  private final Heap heap;
  private final Precision precision;
  private final Termination termination;

  /** The threads that this execution's code has made. */
  private final List<Thread> made = new ArrayList<>(0);

  private @Nullable Site exit;

  public Threads(
      Settings settings,
      WaitParts parts,
      Inheritance inheritance,
      Monitor monitor,
      Scheduler scheduler,
      Heap heap,
      Precision precision,
      Termination termination) {
    this.isProgram = settings.awaitsThreads();
    this.variables = parts.variables();
    this.table = parts.threads();
    this.waits = parts.waits();
    this.interrupts = parts.interrupts();
    this.sleeps = parts.sleeps();
    this.inheritance = inheritance;
    this.monitor = monitor;
    this.scheduler = scheduler;
    this.heap = heap;
    this.precision = precision;
    this.termination = termination;
  }

  @Override
  public Thread current() {
    return table.self().thread;
  }

  /** Gives a new thread what it would have had from its maker, and has had from a carrier. */
  public void inheritAttributes(Thread thread, boolean inherits, @Nullable Runnable task) {
    Thread maker = current();
    if (task == null) {
      thread.setDaemon(maker.isDaemon());
      thread.setPriority(maker.getPriority());
    }
    if (inherits && maker.getContextClassLoader() != inheritance.sandbox) {
      thread.setContextClassLoader(maker.getContextClassLoader());
    }
  }

  @Override
  public void created(
      Thread thread, boolean named, boolean inherits, @Nullable Runnable task, Site site) {
    inheritAttributes(thread, inherits, task);
    long number = variables.add(Heap.GLOBAL, SyncSlot.NUMBER, 1, site);
    if (!named) {
      thread.setName("Thread-" + number);
    }
    ThreadIdentity identity =
        inheritance.identities.add(new ThreadIdentity(thread, FIRST_ID + number, task));
    heap.share(task);
    made.add(thread);
    if (inherits) {
      inheritance.locals.inherit(table.self(), identity);
    }
  }

  @Override
  public void start(Thread thread, Site site) {
    variables.actions().beforeStart(site);
    if (table.all().size() == ThreadTable.MAX_THREADS) {
      throw termination.refuse("starts more than " + ThreadTable.MAX_THREADS + " threads", site);
    }
    Transition start = BasicTransition.claim(Thread.State.RUNNABLE, "start");
    if (variables.apply(thread, SyncSlot.LIFE, SyncVariables.RELEASE, start, site) != null) {
      throw new IllegalThreadStateException();
    }
    ThreadIdentity identity = inheritance.identities.of(thread);
    inheritance.clock.started(scheduler.start(identity, () -> live(identity, site)));
  }

  private void live(ThreadIdentity identity, Site site) {
    Thread thread = identity.thread;
    variables.read(thread, SyncSlot.LIFE, site);
    // The common pool's timetable is kept by a thread that does nothing else.
    idle(thread.getClass().getName().endsWith(".concurrent.DelayScheduler"));
    runToItsEnd(identity.task != null ? identity.task : thread, site);
  }

  /** Runs the code of the running thread, gives what that throws to its handler, and ends it. */
  public void runToItsEnd(Runnable code, Site site) {
    Thread thread = current();
    try {
      code.run();
    } catch (Throwable thrown) {
      handle(thread, thrown);
    }
    boolean notifies = precision.has(Detail.THREAD_MONITORS);
    if (notifies) {
      monitor.enter(thread, site);
    }
    variables.publish(thread, SyncSlot.LIFE, Thread.State.TERMINATED, "", site);
    if (notifies) {
      monitor.signal(thread, true, site);
      monitor.exit(thread, site);
    }
  }

  private void handle(Thread thread, Throwable thrown) {
    termination.abortIfOver();
    if (VirtualMachineErrors.isOfTheExplorersJvm(thrown)) {
      throw unhandled(thrown);
    }
    try {
      ThreadHooks.uncaughtException(thread.getUncaughtExceptionHandler(), thread, thrown, true);
    } catch (RuntimeException | Error again) {
      termination.abortIfOver();
      throw unhandled(again);
    }
  }

  @Override
  public Error unhandled(Throwable thrown) {
    return termination.stop(new Ending.Uncaught(table.current().id, thrown, table.unfinished()));
  }

  @Override
  public Error exit(Site site) {
    if (!isProgram) {
      return termination.refuse("calls System.exit", site);
    }
    exit = exit != null ? exit : site;
    sleeps.letOthersRun(site);
    return termination.stop();
  }

  /** Where the code first asked to end the JVM, if it did. */
  public @Nullable Site firstExit() {
    return exit;
  }

  @Override
  public List<Thread> alive(Site site) {
    variables.read(Heap.GLOBAL, SyncSlot.NUMBER, site);
    List<Thread> all = new ArrayList<>();
    all.add(inheritance.identities.ofScenarioThread(0).thread);
    all.addAll(made);
    all.removeIf(thread -> !isAlive(thread, site));
    return all;
  }

  @Override
  public void join(Thread thread, long nanos, Site site) throws InterruptedException {
    if (precision.has(Detail.THREAD_MONITORS) && monitor.isHeld(thread)) {
      for (boolean first = true;
          (first || nanos == Machine.FOREVER) && isAlive(thread, site);
          first = false) {
        monitor.await(thread, nanos, site);
      }
      return;
    }
    // An interrupt is thrown only while the thread is alive, which is a race like any other.
    if (interrupts.test(current(), false, site) && !isAlive(thread, site)) {
      return;
    }
    Wait wait = waits.of("the end of", thread, true, nanos);
    if (wait.isInterrupted()) {
      interrupts.check(site);
    }
    Transition ended =
        new BasicTransition(BasicTransition.Kind.AWAIT_CHANGE, Thread.State.RUNNABLE, "join");
    if (!Waits.made(
        ended, waits.await(thread, SyncSlot.LIFE, SyncVariables.OBSERVE, ended, wait, site))) {
      interrupts.check(site);
    }
  }

  /** Whether a thread is new, has been started, or has ended. */
  public Thread.State life(Thread thread, Site site) {
    return variables.read(thread, SyncSlot.LIFE, site) instanceof Thread.State life
        ? life
        : Thread.State.NEW;
  }

  @Override
  public boolean isAlive(Thread thread, Site site) {
    return life(thread, site) == Thread.State.RUNNABLE;
  }

  @Override
  public boolean hasEnded(Thread thread, Site site) {
    return life(thread, site) == Thread.State.TERMINATED;
  }

  @Override
  public boolean wasStarted(Thread thread) {
    return variables.peek(thread, SyncSlot.LIFE) != null;
  }

  @Override
  public Thread.State state(Thread thread, Site site) {
    Thread.State life = life(thread, site);
    if (life != Thread.State.RUNNABLE) {
      return life;
    }
    termination.require(Detail.THREAD_STATES);
    return waits.shown(thread, site);
  }

  @Override
  public long id(Thread thread) {
    return inheritance.identities.of(thread).id;
  }

  @Override
  public void submitTask(Object task, Site site) {
    heap.share(task); // Or else there would be no event.
    variables.publish(task, SyncSlot.PERMIT, true, "", site);
  }

  @Override
  public void beginTask(Object task, Site site) {
    variables.read(task, SyncSlot.PERMIT, site);
  }

  @Override
  public void idle(boolean idle) {
    table.setIdle(idle);
  }
}
