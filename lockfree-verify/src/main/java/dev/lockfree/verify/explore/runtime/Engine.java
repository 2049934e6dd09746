package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.Abort;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.subject.BadSubjectException;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The machine that rewritten code runs on, for one execution after another. */
public final class Engine implements AutoCloseable {
  /** After so many executions, the JIT compiler is about to optimise the hot methods. */
  private static final int WARM = 500;

  final Heap heap;
  final Initializers initializers;
  final Observer observer = new Observer(this);
  final Accesses accesses = new Accesses(this);
  final Controls controls = new Controls(this);
  final Threads threads = new Threads(this);
  final Identities identities = new Identities(this);
  final Parking parking = new Parking(this);
  final ThreadLocals threadLocals = new ThreadLocals(this);
  final Environment environment = new Environment(this);
  final Locks locks = new Locks(this);
  final Time time = new Time(this);
  final Loops loops = new Loops(this);
  final ForeignObjects foreign = new ForeignObjects(this);
  final ForeignArrays foreignArrays = new ForeignArrays(this);
  final DeepReads deepReads = new DeepReads(this);
  final Carriers carriers;

  private final ScenarioThreads scenarioThreads = new ScenarioThreads(this);
  private final Watchdog watchdog;
  private final Set<Refinement> refinements = EnumSet.noneOf(Refinement.class);
  private @Nullable Execution execution;
  private long lessons;
  private long executions;
  private boolean trustedForkJoinPool;

  Engine(Heap heap, Watchdog watchdog) {
    this.heap = heap;
    this.watchdog = watchdog;
    this.initializers = new Initializers(this);
    Machine machine =
        new Machine(
            accesses,
            threads,
            parking,
            threadLocals,
            locks,
            environment,
            loops,
            initializers,
            foreign);
    this.carriers = new Carriers(heap.sandbox, machine);
  }

  public Sandbox sandbox() {
    return heap.sandbox;
  }

  public Watchdog watchdog() {
    return watchdog;
  }

  /** The execution that is running, or that ran last. */
  public Execution execution() {
    return requireNonNull(execution);
  }

  public Observer observer() {
    return observer;
  }

  public Threads threads() {
    return threads;
  }

  public ScenarioThreads scenarioThreads() {
    return scenarioThreads;
  }

  /**
   * Runs {@code main} as the first thread, and returns when all threads have stopped.
   *
   * @throws BadSubjectException if the code does what cannot be controlled
   * @throws GaveUp if time runs out
   */
  public Execution execute(Strategy strategy, Settings settings, Runnable main) {
    if (++executions == WARM) {
      CompilerHint.give();
    }
    while (true) {
      heap.beginExecution();
      observer.beginExecution();
      time.beginExecution();
      parking.beginExecution();
      threads.beginExecution();
      Execution next =
          new Execution(this, strategy, settings, identities.ofScenarioThread(0), main);
      execution = next;
      strategy.begin(next);
      carriers.drive(next);
      heap.rollBack();
      initializers.applyLessons();
      String trouble = heap.sandbox.trouble();
      if (trouble != null) {
        throw BadSubjectException.beyondEngine("it " + trouble);
      }
      next.throwFailure();
      if (!next.isDiscarded()) {
        return next;
      }
    }
  }

  /** How often something was learnt that makes earlier executions incomparable with later ones. */
  public long lessons() {
    return lessons;
  }

  /** Gives up this execution, to start the search again with more knowledge. */
  Abort learn() {
    lessons++;
    return execution().discard();
  }

  public Set<Refinement> refinements() {
    return Collections.unmodifiableSet(refinements);
  }

  boolean has(Refinement refinement) {
    return refinements.contains(refinement);
  }

  /** Adds detail, between executions. */
  public void refine(Set<Refinement> more) {
    lessons += refinements.addAll(more) ? 1 : 0;
  }

  /** Goes on if the execution has this detail, and otherwise starts it again with it. */
  void require(Refinement refinement) {
    if (refinements.add(refinement)) {
      throw learn();
    }
  }

  /** Forgets which loops were taken to be endless, so that each is given its full time again. */
  public void forgetEndlessLoops() {
    lessons += loops.forgetEndless() ? 1 : 0;
  }

  /** Whether some execution left out stale values that the pool's own code might have read. */
  public boolean trustedForkJoinPool() {
    return trustedForkJoinPool;
  }

  void noteTrustInForkJoinPool() {
    trustedForkJoinPool = true;
  }

  /** Whether, in the latest execution, the code read the clock and the clock moved. */
  public boolean sawTimePass() {
    return time.wasSeenToPass();
  }

  /** Makes a ticking clock run much faster, to bring out results that depend on it. */
  public void speedUpClock(boolean fast) {
    time.speedUp(fast);
  }

  /**
   * Reads all that a call's result holds, as its caller would, and then runs code that looks at it.
   */
  public <T extends @Nullable Object> T inspect(Object result, Supplier<T> code) {
    deepReads.read(result);
    try {
      return observer.look(false, code);
    } finally {
      heap.restore();
    }
  }

  @Override
  public void close() {
    carriers.close();
  }
}
