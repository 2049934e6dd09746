package dev.lockfree.verify;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.Consistency;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.model.Model;
import dev.lockfree.verify.report.Commands;
import dev.lockfree.verify.run.LambdaProgram;
import dev.lockfree.verify.run.Plan;
import dev.lockfree.verify.subject.Origin;
import java.io.Serializable;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Checks that a concurrent class is right. A verifier never changes: each option gives a new one.
 *
 * <pre>{@code
 * public class CounterTest {
 *   private final Counter counter = new Counter();
 *   @Operation public int increment() { return counter.increment(); }
 *   @Test void isLinearizable() { Verifier.of(CounterTest.class).verify(); }
 * }
 * }</pre>
 */
public final class Verifier {
  /** How executions are made. The default is both. */
  public enum Mode {
    /** Real threads, as the hardware happens to run them. */
    STRESS,
    /** Controlled threads, under every schedule that matters. */
    EXPLORE
  }

  /** The memory model to explore under. The weak ones include the check under {@link #SC}. */
  public enum Memory {
    /** Sequential consistency. */
    SC,
    /** An x86-64 processor. */
    X86,
    /** A 64-bit Arm processor. */
    ARM,
    /** Any processor and the JIT compiler together: the one to pick. */
    JAVA
  }

  /** How many threads may add to a queue, and how many may take from it or look into it. */
  public enum Roles {
    /** Many producers and many consumers. */
    MPMC,
    /** Many producers and a single consumer. */
    MPSC,
    /** A single producer and many consumers. */
    SPMC,
    /** A single producer and a single consumer. */
    SPSC
  }

  /** When a timeout may expire in a program. Inside an {@link Operation} it always may. */
  public enum Timeouts {
    /** Only when every thread is blocked or asleep, the earliest deadline first: the default. */
    IDLE,
    /** At any moment, as on a machine that is overloaded. */
    ANY
  }

  /** A supplier that the explorer can run in its own copy of the code: write it as a lambda. */
  public interface Factory extends Supplier<Object>, Serializable {}

  /** Code that starts threads, to be run in the explorer's own copy of it: write it as a lambda. */
  public interface Program extends Serializable {
    /** Runs once for each schedule, as the main thread. */
    void run() throws Throwable;
  }

  private final Plan plan;

  private Verifier(Plan plan) {
    this.plan = plan;
  }

  /**
   * Returns a verifier of a class's {@link Operation}s. A class with none is taken as in {@link
   * #of(Factory)}, and may have a constructor that takes a capacity. Any other class that is a
   * {@code Runnable} or has {@code main} is a program.
   */
  public static Verifier of(Class<?> type) {
    return new Verifier(new Plan(requireNonNull(type, "type")));
  }

  /**
   * Returns a verifier of the atomic methods of a {@code Queue}, {@code Deque}, {@code Map}, {@code
   * Set} or {@code Lock}, as in {@code Verifier.of(ConcurrentLinkedQueue::new)}; or, if the factory
   * makes none of these, of the {@link Operation}s of what it makes.
   */
  public static Verifier of(Factory factory) {
    return new Verifier(new Plan(requireNonNull(factory, "factory")));
  }

  /**
   * Returns a verifier of code that starts threads of its own. It fails if in some schedule a
   * thread ends with an exception, or a thread that is not a daemon can never finish.
   *
   * <p>Each execution has new copies of what the lambda captures, and static fields as their
   * initialisers leave them. So the caller never sees what the program changes.
   */
  public static Verifier program(Program program) {
    return new Verifier(new Plan(LambdaProgram.of(requireNonNull(program, "program"))));
  }

  private Verifier with(Consumer<Plan> change) {
    Plan copy = plan.copy();
    change.accept(copy);
    return new Verifier(copy);
  }

  /** Makes instances with the class's static method of this name, not with its constructor. */
  public Verifier factory(String method) {
    requireNonNull(method, "method");
    return with(
        plan -> plan.origin = new Origin(plan.origin.source(), method, plan.origin.arguments()));
  }

  /** Gives the arguments of the constructor or {@link #factory} as literals: {@code "16, true"}. */
  public Verifier arguments(String literals) {
    requireNonNull(literals, "literals");
    return with(
        plan -> plan.origin = new Origin(plan.origin.source(), plan.origin.factory(), literals));
  }

  /** Says who may call a queue. By default a name such as {@code MpscQueue} says it. */
  public Verifier roles(Roles roles) {
    return with(plan -> plan.roles = roles.name().toLowerCase(Locale.ROOT));
  }

  /**
   * Runs only this scenario, written as reports print it: the start, the threads and the end, as in
   * {@code "offer(1); poll() | offer(2) peek(); poll()"}.
   */
  public Verifier scenario(String scenario) {
    return with(plan -> plan.scenario = requireNonNull(scenario, "scenario"));
  }

  /** Says that results are meant to depend on the calling thread, like {@link ThreadDependent}. */
  public Verifier threadDependent() {
    return with(plan -> plan.threadDependent = true);
  }

  /** Runs only one of the two modes. */
  public Verifier mode(Mode mode) {
    requireNonNull(mode, "mode");
    return with(
        plan -> {
          plan.explore = mode == Mode.EXPLORE;
          plan.stress = mode == Mode.STRESS;
        });
  }

  /** Explores under a memory model, and leaves stress out. */
  public Verifier memory(Memory memory) {
    return with(plan -> plan.memory = MemoryModel.valueOf(memory.name()));
  }

  /** Also fails if a call cannot finish while other threads are suspended. */
  public Verifier requireLockFree() {
    return with(plan -> plan.lockFree = true);
  }

  /** Also fails on a data race. */
  public Verifier requireRaceFree() {
    return with(plan -> plan.raceFree = true);
  }

  /**
   * Names your packages, each with those below it. Traces lead with their lines, and a data race
   * counts only if they make one of its accesses, or the JDK does for them. A replay needs the same
   * packages. The default is the system property {@code lockfree.own}; without that, your code is
   * what lies in the class path's folders, and every race counts.
   *
   * @throws IllegalArgumentException if one is not the name of a package or a class
   */
  public Verifier own(String... packages) {
    OwnPackages own = OwnPackages.parse(String.join(",", packages));
    return with(plan -> plan.own = own);
  }

  /** Says when a program's timeouts may expire. */
  public Verifier timeouts(Timeouts timeouts) {
    requireNonNull(timeouts, "timeouts");
    return with(plan -> plan.anyTimeouts = timeouts == Timeouts.ANY);
  }

  /** Asks for another condition than linearizability. */
  public Verifier consistency(Consistency condition) {
    return with(plan -> plan.consistency = requireNonNull(condition, "condition"));
  }

  /** Gives the specification as a model. */
  public Verifier specifiedBy(Model<?> model) {
    return with(plan -> plan.specification = requireNonNull(model, "model"));
  }

  /** Gives the specification as a class, like {@link SpecifiedBy}. */
  public Verifier specifiedBy(Class<?> reference) {
    return with(plan -> plan.specification = requireNonNull(reference, "reference"));
  }

  /** Sets how long to look for a violation. The default is 10 seconds. */
  public Verifier time(Duration time) {
    if (time.isNegative() || time.isZero()) {
      throw new IllegalArgumentException("time must be positive, not " + time);
    }
    return with(plan -> plan.time = time.toDays() < 10_000 ? time : Duration.ofDays(10_000));
  }

  /** Sets the seed from which scenarios and schedules are sampled. The default is 0. */
  public Verifier seed(long seed) {
    return with(plan -> plan.seed = seed);
  }

  /** Runs only the execution that a report's token names, with no time limit: for a debugger. */
  public Verifier replay(String token) {
    return with(plan -> plan.token = token.strip());
  }

  /** Sets what reports call the subject, and how they tell a reader to replay a token. */
  public Verifier describedAs(String name, UnaryOperator<String> replayCommand) {
    return describedAs(name, replayCommand, plan.commands.scenario());
  }

  /** Also sets how reports quote a scenario, whose text may have line breaks between its calls. */
  public Verifier describedAs(
      String name, UnaryOperator<String> replayCommand, UnaryOperator<String> scenarioOption) {
    return with(
        plan -> {
          plan.name = requireNonNull(name, "name");
          plan.commands =
              new Commands(
                  requireNonNull(replayCommand, "replayCommand"),
                  requireNonNull(scenarioOption, "scenarioOption"));
        });
  }

  /**
   * Verifies, and returns what was found.
   *
   * @throws IllegalArgumentException if the class cannot be verified; the message says why
   */
  public Result run() {
    String own = System.getProperty(Plan.OWN, "");
    return new Result((plan.own.isGiven() || own.isBlank() ? this : own(own)).plan.run());
  }

  /**
   * Verifies, and returns normally only on a pass.
   *
   * @throws AssertionError on a violation; its message is the report, and its cause is any
   *     exception that a thread of a program ended with
   * @throws IllegalStateException if the verifier cannot tell
   * @throws IllegalArgumentException if the class cannot be verified; the message says why
   */
  public Result verify() {
    Result result = run();
    return switch (result.verdict()) {
      case PASS -> result;
      case FAIL -> throw new AssertionError("\n" + result.report(), result.cause().orElse(null));
      case UNKNOWN -> throw new IllegalStateException(result.report().strip());
    };
  }
}
