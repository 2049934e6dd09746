package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.visibility.Choices;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The steps that a strategy may pick from, in the order of their threads. The scheduler fills it
 * before each choice, so a strategy must not keep it.
 */
public final class Enabled {
  /** What it takes for a step to be next. */
  public enum Readiness {
    /** Nothing. */
    READY,
    /** Time must pass, which it may: a sleep or a timeout ends. */
    AFTER_TIME,
    /** It is another round of a loop that is known to go as the last one did. */
    FUTILE
  }

  private final Choices choices;
  private Step[] steps = new Step[4];
  private Readiness[] readiness = new Readiness[4];
  private int size;
  private int runningThread;
  private int running = -1;
  private int due = -1;
  private int timeouts;

  public Enabled(Choices choices) {
    this.choices = choices;
  }

  public int size() {
    return size;
  }

  public Step step(int index) {
    return steps[index];
  }

  public boolean isReady(int index) {
    return readiness[index] == Readiness.READY;
  }

  public boolean isFutile(int index) {
    return readiness[index] == Readiness.FUTILE;
  }

  /** The index of a thread's step, or -1. */
  public int indexOf(int thread) {
    for (int index = 0; index < size; index++) {
      if (steps[index].thread() == thread) {
        return index;
      }
    }
    return -1;
  }

  /** The thread that ran last, which goes on with no handover. */
  public int runningThread() {
    return runningThread;
  }

  /** The index of that thread's step, or -1 if it cannot go on. */
  public int running() {
    return running;
  }

  /** If that thread asks to go round a loop again, the round that it has just made. */
  public @Nullable LoopRound runningRound() {
    return running < 0 ? null : LoopRound.before(steps[running]);
  }

  /** If no step is ready, the index of the one whose timeout or sleep ends first; otherwise -1. */
  public int due() {
    return due;
  }

  /** How many timeouts have expired so far because nothing else could happen. */
  public int timeouts() {
    return timeouts;
  }

  /** The ways in which a step may turn out, the plainest first. */
  public List<Choice> choices(Step step) {
    return choices.of(step);
  }

  // For the scheduler.

  /** Empties it. */
  public void reset(int thread, int expired) {
    size = 0;
    runningThread = thread;
    running = -1;
    due = -1;
    timeouts = expired;
  }

  public void add(Step step, Readiness how, boolean isDue) {
    if (size == steps.length) {
      steps = Arrays.copyOf(steps, 2 * size);
      readiness = Arrays.copyOf(readiness, 2 * size);
    }
    running = step.thread() == runningThread ? size : running;
    due = isDue ? size : due;
    steps[size] = step;
    readiness[size++] = how;
  }

  /** The thread whose step was at an index has taken it and asks for another. No other changed. */
  public void replace(int index, Step step) {
    runningThread = step.thread();
    running = index;
    steps[index] = step;
  }
}
