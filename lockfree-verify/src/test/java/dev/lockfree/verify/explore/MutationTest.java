package dev.lockfree.verify.explore;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.Subjects;
import dev.lockfree.verify.catalog.Catalog;
import dev.lockfree.verify.memory.MemoryModel;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Weakens each ordered access in core's stacks and queues, one at a time, and checks that the
 * verifier catches every mutant but those for which {@code survivors.txt} gives a reason.
 */
@Tag("long")
class MutationTest {
  private static final int EXECUTIONS = Integer.getInteger("executions", 40_000);

  @ParameterizedTest
  @CsvSource({
    "stack/TreiberStack, TreiberStack",
    "stack/StampedStack, StampedStack",
    "stack/RefCountedStack, RefCountedStack",
    "memory/LlScCell, LlScCell",
    "memory/NodePool, StampedStack StampedQueue",
    "internal/CountedNodes, RefCountedStack RefCountedQueue",
    "queue/MichaelScottQueue, MichaelScottQueue",
    "queue/MichaelScottQueue$Walk, MichaelScottQueue",
    "queue/StampedQueue, StampedQueue",
    "queue/StampedQueue$1, StampedQueue",
    "queue/RefCountedQueue, RefCountedQueue",
    "queue/Segment, SegmentQueue",
    "queue/SegmentedQueue, SegmentQueue",
    "queue/SegmentedQueue$Walk, SegmentQueue",
    "queue/SegmentQueue, SegmentQueue",
    "queue/MpscQueue, MpscQueue",
    "queue/SpscQueue, SpscQueue",
    "queue/SpscQueue$1, SpscQueue"
  })
  void everyMutantIsCaughtOrExplained(String className, String subjects) throws Exception {
    List<Mutant> mutants = Mutant.of(className);
    List<String> survivors = new ArrayList<>();
    for (Mutant mutant : mutants) {
      Optional<String> fault =
          Stream.of(subjects.split(" ")).flatMap(name -> fault(name, mutant).stream()).findFirst();
      System.out.println(mutant.name() + ": " + fault.orElse("survived"));
      if (fault.isEmpty()) {
        survivors.add(mutant.name());
      }
    }
    assertThat(mutants).isNotEmpty();
    try (InputStream in = MutationTest.class.getResourceAsStream("survivors.txt")) {
      assertThat(survivors).isSubsetOf(new String(in.readAllBytes(), UTF_8).lines().toList());
    }
  }

  private static Optional<String> fault(String subject, Mutant mutant) {
    try {
      return CatalogTest.violation(
              Subjects.of(Catalog.find(subject).orElseThrow().type()),
              mutant.loader(),
              MemoryModel.JAVA,
              false,
              EXECUTIONS)
          .flatMap(report -> report.lines().findFirst());
    } catch (GaveUp e) {
      return Optional.of(e.getMessage()); // A list with a cycle: no verdict, and so no pass.
    }
  }
}
