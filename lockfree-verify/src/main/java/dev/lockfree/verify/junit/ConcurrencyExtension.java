package dev.lockfree.verify.junit;

import dev.lockfree.verify.Verifier;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.report.Commands;
import dev.lockfree.verify.report.ProgramReport;
import dev.lockfree.verify.run.Plan;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.subject.BadSubjectException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.platform.commons.support.AnnotationSupport;
import org.opentest4j.TestAbortedException;

/**
 * Takes a test and the methods around it from JUnit, and has the explorer run them instead. JUnit
 * makes one of these for each test method.
 */
final class ConcurrencyExtension implements InvocationInterceptor {
  private static final double MAX_SECONDS = 1e8;

  /** What JUnit would have passed to the methods that it was about to call. */
  private final Map<Method, List<@Nullable Object>> arguments = new HashMap<>();

  @Override
  public void interceptBeforeEachMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context) {
    arguments.put(call.getExecutable(), call.getArguments());
    invocation.skip();
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context) {
    invocation.skip();
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context) {
    invocation.skip();
    throw new ExtensionConfigurationException(
        "@ConcurrencyTest cannot be repeated or parameterized; call Verifier.program in the test");
  }

  @Override
  public void interceptTestMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context) {
    invocation.skip();
    arguments.put(call.getExecutable(), call.getArguments());
    ProgramReport report;
    try {
      report = (ProgramReport) plan(call.getExecutable(), context).run();
    } catch (BadSubjectException e) {
      throw new ExtensionConfigurationException(
          "@ConcurrencyTest " + call.getExecutable().getName() + ": " + e.getMessage(),
          e.getCause());
    }
    if (report.cause() instanceof TestAbortedException assumption) {
      throw assumption;
    } else if (report.outcome() instanceof Outcome.Fail) {
      throw new AssertionError("\n" + report.text(), report.cause());
    } else if (report.outcome() instanceof Outcome.Unknown) {
      throw new IllegalStateException(report.text().strip());
    }
    context.publishReportEntry("lockfree", report.text().strip());
  }

  private Plan plan(Method method, ExtensionContext context) {
    ConcurrencyTest options =
        AnnotationSupport.findAnnotation(method, ConcurrencyTest.class).orElseThrow();
    if (!(options.seconds() > 0)) {
      throw new BadSubjectException("seconds must be positive, not " + options.seconds());
    }
    Plan plan = new Plan(new TestProgram(context, arguments));
    plan.name = context.getRequiredTestClass().getSimpleName() + "." + method.getName();
    plan.time = Duration.ofNanos((long) (Math.min(options.seconds(), MAX_SECONDS) * 1e9));
    plan.seed = options.seed();
    plan.memory = MemoryModel.valueOf(options.memory().name());
    plan.raceFree = options.raceFree();
    context
        .getConfigurationParameter(Plan.OWN)
        .filter(packages -> !packages.isBlank())
        .ifPresent(packages -> plan.own = OwnPackages.parse(packages));
    plan.anyTimeouts = options.timeouts() == Verifier.Timeouts.ANY;
    plan.token = options.replay().isBlank() ? null : options.replay().strip();
    plan.commands =
        new Commands(token -> "@ConcurrencyTest(replay = \"" + token + "\")", text -> text);
    return plan;
  }
}
