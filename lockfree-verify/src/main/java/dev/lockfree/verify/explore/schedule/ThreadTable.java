package dev.lockfree.verify.explore.schedule;

import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.ThreadInfo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The threads of one execution: which of them runs, and which have to finish. */
public final class ThreadTable {
  public static final int MAX_THREADS = 1000;

  /** How many steps other threads may still take, once all that had to finish have. */
  private static final int MAX_BACKGROUND_STEPS = 5000;

  private final boolean awaitsThreads;
  private final List<ControlledThread> all = new ArrayList<>(5);
  private ControlledThread current;
  private boolean bodyFinished;
  private boolean finished;
  private int backgroundSteps;

  public ThreadTable(Settings settings, ThreadIdentity main, Runnable body) {
    this.awaitsThreads = settings.awaitsThreads();
    this.current = add(main, false, body);
  }

  /** In the order of their ids. The caller must not change the list. */
  public List<ControlledThread> all() {
    return all;
  }

  /** The thread that is running, or that ran last. */
  public ControlledThread current() {
    return current;
  }

  /** What the running thread appears as to the code. */
  public ThreadIdentity self() {
    return current.identity;
  }

  /** From now on the running thread appears as another. */
  public void actAs(ThreadIdentity identity) {
    current.identity = identity;
  }

  public void beginCall() {
    current.inCall = true;
    current.activity.beginCall();
    current.journal.close();
  }

  public void endCall() {
    current.inCall = false;
  }

  /** The running thread is a pool's, and begins or ends waiting for a task. */
  public void setIdle(boolean idle) {
    current.idle = idle;
  }

  /** The next steps of the other threads, but for those that wait for a task. */
  public List<Step> unfinished() {
    List<Step> steps = new ArrayList<>();
    for (ControlledThread thread : all) {
      Step next = thread.step;
      if (thread != current && next != null && (!thread.idle || next.isReady())) {
        steps.add(next);
      }
    }
    return steps;
  }

  /** The program's body has returned, so daemons and idle workers need not finish. */
  public void finishBody() {
    bodyFinished = true;
  }

  /** Whether, at the latest choice, all threads that have to finish had. */
  public boolean isFinished() {
    return finished;
  }

  /** Whether every thread but the running one has ended. */
  public boolean isAlone() {
    for (ControlledThread thread : all) {
      if (thread != current && !thread.finished) {
        return false;
      }
    }
    return true;
  }

  /** The threads whose latest round of a loop, a few steps ago, left their own state as it was. */
  public BitSet inSameState(EventLog log) {
    BitSet same = new BitSet(0);
    for (int id = 0; id < all.size(); id++) {
      List<Integer> heads = all.get(id).activity.repeats();
      if (!heads.isEmpty()) {
        int last = heads.get(heads.size() - 1);
        same.set(id, log.of(id).size() - last <= last - heads.get(0));
      }
    }
    return same;
  }

  public List<ThreadInfo> infos() {
    List<ThreadInfo> infos = new ArrayList<>(all.size());
    for (int id = 0; id < all.size(); id++) {
      infos.add(all.get(id).info());
    }
    return infos;
  }

  ControlledThread add(ThreadIdentity identity, boolean startedByCode, Runnable body) {
    ControlledThread thread = new ControlledThread(all.size(), identity, startedByCode, body);
    all.add(thread);
    return thread;
  }

  void switchTo(ControlledThread next) {
    current = next;
  }

  boolean hasBodyFinished() {
    return bodyFinished;
  }

  boolean mustFinish(ControlledThread thread) {
    return !thread.finished
        && !thread.idle
        && (!thread.startedByCode || (awaitsThreads && !thread.identity.thread.isDaemon()));
  }

  /** To be called before each choice, once the body has finished. */
  void update() {
    finished = bodyFinished;
    for (int i = all.size() - 1; finished && i >= 0; i--) {
      finished = !mustFinish(all.get(i));
    }
    backgroundSteps = finished ? backgroundSteps + 1 : 0;
  }

  /** Whether the threads that need not finish have had all their steps. */
  boolean isBackgroundOver() {
    return backgroundSteps > MAX_BACKGROUND_STEPS;
  }

  @Nullable ControlledThread nextToUnwind() {
    for (ControlledThread thread : all) {
      if (thread.started && !thread.finished) {
        return thread;
      }
    }
    return null;
  }
}
