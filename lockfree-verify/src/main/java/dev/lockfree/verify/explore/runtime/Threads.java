package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.ThreadHooks;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lives of the threads that the code makes: their start, their state and their end. */
public final class Threads implements Machine.Threads {
  static final Site FORK = Site.synthetic("fork");
  private static final int FIRST_ID = 20;

  private final Engine engine;

  /** The threads that this execution's code has made. */
  private final List<Thread> made = new ArrayList<>();

  private @Nullable String exit;

  Threads(Engine engine) {
    this.engine = engine;
  }

  void beginExecution() {
    made.clear();
  }

  @Override
  public Thread current() {
    return engine.identities.current().thread;
  }

  @Override
  public void created(
      Thread thread, boolean named, boolean inherits, @Nullable Runnable task, Site site) {
    Identity maker = engine.identities.current();
    // It has inherited these from a carrier.
    if (task == null) {
      thread.setDaemon(maker.thread.isDaemon());
      thread.setPriority(maker.thread.getPriority());
    }
    if (inherits && maker.thread.getContextClassLoader() != engine.heap.sandbox) {
      thread.setContextClassLoader(maker.thread.getContextClassLoader());
    }
    if (engine.execution().isSuspended()) {
      return;
    }
    Transitions increment = new Transitions(Transitions.Kind.ADD, 1L, "");
    long number =
        Transitions.count(
            engine.controls.apply(Heap.GLOBAL, Control.NUMBER, Controls.RELAXED, increment, site));
    if (!named) {
      thread.setName("Thread-" + number);
    }
    Identity identity = new Identity(thread, FIRST_ID + number, task);
    engine.heap.shadow(thread).identity = identity;
    engine.heap.share(task);
    made.add(thread);
    if (inherits) {
      engine.threadLocals.inherit(maker, identity);
    }
  }

  @Override
  public void start(Thread thread, Site site) {
    Execution run = engine.execution();
    if (engine.execution().isSuspended()) {
      throw engine.environment.cannotWait(site);
    } else if (run.scheduler().threads().size() == Execution.MAX_THREADS) {
      throw engine.environment.unsupported(
          "starts more than " + Execution.MAX_THREADS + " threads", site);
    } else if (!run.isRecording()) {
      run.restart(Execution.Mode.RECORDING);
    }
    Transitions start = new Transitions(Transitions.Kind.CLAIM, Thread.State.RUNNABLE, "start");
    if (engine.controls.apply(thread, Control.LIFE, Controls.RELEASE, start, site) != null) {
      throw new IllegalThreadStateException();
    }
    Identity identity = engine.identities.of(thread);
    engine.time.started(run.fork(identity, run.current(), List.of(), () -> live(identity, site)));
  }

  private void live(Identity identity, Site site) {
    Thread thread = identity.thread;
    engine.controls.read(thread, Control.LIFE, site);
    // The common pool's timetable is kept by a thread that does nothing else.
    idle(thread.getClass().getName().endsWith(".concurrent.DelayScheduler"));
    runHandlingExceptions(identity.task != null ? identity.task : thread);
    end(thread, site);
  }

  /** Ends a program's main thread. */
  public void endMain() {
    end(engine.identities.current().thread, FORK);
  }

  private void end(Thread thread, Site site) {
    boolean notifies = engine.has(Refinement.THREAD_MONITORS);
    if (notifies) {
      engine.locks.monitorEnter(thread, site);
    }
    engine.controls.publish(thread, Control.LIFE, Thread.State.TERMINATED, "", site);
    if (notifies) {
      engine.locks.monitorNotify(thread, true, site);
      engine.locks.monitorExit(thread, site);
    }
  }

  /** Runs a thread's code. What that throws goes to its handler, or else ends the execution. */
  public void runHandlingExceptions(Runnable code) {
    Execution run = engine.execution();
    try {
      code.run();
    } catch (Throwable thrown) {
      run.abortIfOver();
      Thread thread = engine.identities.current().thread;
      if (thrown instanceof VirtualMachineError) {
        throw unhandled(thrown);
      }
      try {
        ThreadHooks.uncaughtException(thread.getUncaughtExceptionHandler(), thread, thrown, true);
      } catch (RuntimeException | Error again) {
        run.abortIfOver();
        throw unhandled(again);
      }
    }
  }

  @Override
  public Error unhandled(Throwable thrown) {
    return engine.execution().endUncaught(thrown);
  }

  @Override
  public Error exit(Site site) {
    Execution run = engine.execution();
    if (engine.execution().isSuspended() || !run.settings.awaitsThreads()) {
      return engine.environment.unsupported("calls System.exit", site);
    }
    exit = exit != null ? exit : "it calls System.exit at " + site;
    run.markIncomplete();
    if (run.isRecording()) { // The others go on while the JVM shuts down.
      Wait shutdown = new Wait("the end of the JVM", null, true, engine.time.deadline(0), false);
      run.take(run.steps.marker(Step.Type.WAKE, site, 0L), shutdown);
    }
    return run.stop();
  }

  /** If some execution of a program was cut off because it would end the JVM, says where. */
  public @Nullable String firstExit() {
    return exit;
  }

  @Override
  public List<Thread> alive(Site site) {
    engine.controls.read(Heap.GLOBAL, Control.NUMBER, site);
    List<Thread> all = new ArrayList<>(List.of(engine.identities.mainThread()));
    all.addAll(made);
    all.removeIf(thread -> !isAlive(thread, site));
    return all;
  }

  @Override
  public void join(Thread thread, long nanos, Site site) throws InterruptedException {
    if (engine.has(Refinement.THREAD_MONITORS)
        && !engine.execution().isSuspended()
        && engine.locks.holdsLock(thread)) {
      for (boolean first = true;
          (first || nanos == Machine.FOREVER) && isAlive(thread, site);
          first = false) {
        engine.locks.monitorWait(thread, nanos, site);
      }
      return;
    }
    Transitions ended =
        new Transitions(Transitions.Kind.AWAIT_CHANGE, Thread.State.RUNNABLE, "join");
    // An interrupt is thrown only while the thread is alive, which is a race like any other.
    if (engine.parking.isInterrupted(engine.identities.current().thread, false, site)
        && !isAlive(thread, site)) {
      return;
    }
    engine.parking.checkInterruptIfSet(site);
    Wait wait = engine.controls.waitFor("the end of", thread, true, nanos);
    if (!engine.controls.await(thread, Control.LIFE, Controls.OBSERVE, ended, wait, site)) {
      engine.parking.checkInterrupt(site);
    }
  }

  @Override
  public boolean isAlive(Thread thread, Site site) {
    return engine.controls.read(thread, Control.LIFE, site) == Thread.State.RUNNABLE;
  }

  @Override
  public boolean hasEnded(Thread thread, Site site) {
    return engine.controls.read(thread, Control.LIFE, site) == Thread.State.TERMINATED;
  }

  @Override
  public Thread.State state(Thread thread, Site site) {
    Object life = engine.controls.read(thread, Control.LIFE, site);
    if (life != Thread.State.RUNNABLE || engine.execution().isSuspended()) {
      return life == null ? Thread.State.NEW : (Thread.State) life;
    }
    engine.require(Refinement.THREAD_STATES);
    return engine.controls.read(thread, Control.ACTIVITY, site) instanceof Thread.State state
        ? state
        : Thread.State.RUNNABLE;
  }

  @Override
  public long id(Thread thread) {
    return engine.identities.of(thread).id;
  }

  @Override
  public void submitTask(Object task, Site site) {
    engine.heap.share(task); // Or else there would be no event.
    engine.controls.publish(task, Control.PERMIT, true, "", site);
  }

  @Override
  public void beginTask(Object task, Site site) {
    engine.controls.read(task, Control.PERMIT, site);
  }

  @Override
  public void idle(boolean idle) {
    engine.execution().scheduler().setIdle(engine.execution().current(), idle);
  }
}
