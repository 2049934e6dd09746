package dev.lockfree.verify.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestExecutionResult.Status;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;
import org.opentest4j.AssertionFailedError;

/** Runs the {@link Samples} as JUnit's parallel tests, and looks at how each ended. */
class ConcurrencyTestTest {
  private static final Map<String, TestExecutionResult> RESULTS = new ConcurrentHashMap<>();

  @BeforeAll
  static void runSamples() {
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(selectClass(Samples.Lifecycle.class), selectClass(Samples.Plain.class))
                .filters(EngineFilter.includeEngines("junit-jupiter"))
                .configurationParameter("junit.jupiter.execution.parallel.enabled", "true")
                .configurationParameter(
                    "junit.jupiter.execution.parallel.mode.classes.default", "concurrent")
                .build(),
            new TestExecutionListener() {
              @Override
              public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                RESULTS.put(test.getDisplayName().replaceFirst("\\(.*", ""), result);
              }
            });
  }

  private static Throwable thrown(String test, Status status) {
    assertThat(RESULTS.get(test).getStatus()).as("%s", RESULTS.get(test)).isEqualTo(status);
    return RESULTS.get(test).getThrowable().orElse(null);
  }

  @Test
  void lifecycleMethodsRunInOrderAroundEachExecutionAndNeverOutside() {
    assertThat(thrown("inOrder", Status.SUCCESSFUL)).isNull();
    assertThat(Samples.Base.callsOutside).isZero();
  }

  @Test
  void aFailureAfterTheTestCounts() {
    assertThat(thrown("failsAfterwards", Status.FAILED)).hasMessageContaining("inner inner");
  }

  @Test
  void aFailureHasItsCauseItsOutputAndAToken() {
    Throwable failure = thrown("losesAnUpdate", Status.FAILED);
    assertThat(failure.getMessage())
        .contains("FAIL  Plain.losesAnUpdate", "@ConcurrencyTest(replay = \"")
        .containsOnlyOnce("counted ");
    assertThat(((AssertionFailedError) failure.getCause()).getActual().getStringRepresentation())
        .isEqualTo("1");
  }

  @Test
  void attributesReachTheExplorer() {
    assertThat(thrown("races", Status.FAILED)).hasMessageContaining("data race");
    assertThat(thrown("timesOut", Status.FAILED)).hasCauseInstanceOf(AssertionFailedError.class);
    assertThat(thrown("hasAWrongToken", Status.FAILED)).hasMessageContaining("mistyped");
  }

  @Test
  void onlyRacesOfTheConfiguredPackagesCount() {
    assertThat(racesOwnedBy("com.acme").getTestsSucceededCount()).isOne();
    assertThat(racesOwnedBy("com.acme, dev.lockfree").getTestsFailedCount()).isOne();
  }

  private static TestExecutionSummary racesOwnedBy(String packages) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(selectMethod(Samples.Plain.class, "races"))
                .filters(EngineFilter.includeEngines("junit-jupiter"))
                .configurationParameter("lockfree.own", packages)
                .build(),
            listener);
    return listener.getSummary();
  }

  @Test
  void aFailedAssumptionAborts() {
    assertThat(thrown("assumes", Status.ABORTED)).hasMessageContaining("nothing was counted");
  }

  @Test
  void unknownIsNotGreen() {
    assertThat(thrown("hasNoTime", Status.FAILED)).hasMessageStartingWith("UNKNOWN");
  }

  @Test
  void whatIsInjectedIsCopiedOrNamed() {
    assertThat(thrown("isInjected", Status.SUCCESSFUL)).isNull();
    assertThat(thrown("takesAReporter", Status.FAILED))
        .isInstanceOf(ExtensionConfigurationException.class)
        .hasMessageContaining("a parameter of takesAReporter() cannot be copied");
  }
}
