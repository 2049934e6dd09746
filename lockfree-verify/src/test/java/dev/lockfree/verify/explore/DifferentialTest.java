package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.search.Enabled;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.memory.MemoryModel;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** On random classes, the search with every shortcut agrees with a search that takes none. */
class DifferentialTest {
  private static final int BATCH = 50;

  @Property(tries = 1, seed = "11", shrinking = ShrinkingMode.OFF)
  void bothSearchesAgree(@ForAll long seed) throws Exception {
    assertThat(disagreements(seed, BATCH, 1000, UnaryOperator.identity())).isEmpty();
  }

  @net.jqwik.api.Tag("long")
  @Property(tries = 12, seed = "12", shrinking = ShrinkingMode.OFF)
  void bothSearchesAgreeOnManyMore(@ForAll long seed) throws Exception {
    assertThat(disagreements(seed, BATCH, 4000, UnaryOperator.identity())).isEmpty();
  }

  @Example
  void aSearchThatOverlooksTheRacesOfReadsIsCaught() throws Exception {
    assertThat(disagreements(1, 12, 500, DifferentialTest::blindToReads)).isNotEmpty();
  }

  private static Strategy blindToReads(Strategy search) {
    return new Strategy() {
      @Override
      public void begin(Settings settings, long precision) {
        search.begin(settings, precision);
      }

      @Override
      public Choice pick(Enabled enabled) {
        return search.pick(enabled);
      }

      @Override
      public void taken(Event event) {
        if (event.writes) {
          search.taken(event);
        }
      }

      @Override
      public void end(Execution execution) {
        search.end(execution);
      }
    };
  }

  private static List<String> disagreements(
      long seed, int count, int effort, UnaryOperator<Strategy> tamper) throws Exception {
    Random random = new Random(seed);
    Path directory = Files.createTempDirectory("differential");
    List<Path> files = new ArrayList<>();
    List<String> sources = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      sources.add(RandomClass.source("C" + i, random, random.nextInt(5) == 0 ? 3 : 2, i % 3 == 0));
      files.add(Files.writeString(directory.resolve("C" + i + ".java"), sources.get(i)));
    }
    List<String> disagreements = new ArrayList<>();
    int settled = 0;
    try (URLClassLoader loader = Compiled.of(files, directory)) {
      for (int i = 0; i < count; i++) {
        MemoryModel memory =
            random.nextBoolean() ? MemoryModel.SC : MemoryModel.values()[random.nextInt(4)];
        Comparison comparison = new Comparison(loader.loadClass("C" + i), memory);
        Comparison.Found reduced = comparison.reduced(tamper);
        Comparison.Found plain = comparison.plain(effort, i % 4 == 1);
        boolean spins = RandomClass.maySpin(sources.get(i));
        if ((reduced.whole() && !covers(reduced, plain, false))
            || (plain.whole() && !covers(plain, reduced, spins))) {
          disagreements.add(
              "%s%n%s%nreduced: %s%nplain: %s"
                  .formatted(
                      memory,
                      sources.get(i).substring(sources.get(i).indexOf("public C")),
                      reduced,
                      plain));
        }
        settled += reduced.whole() && plain.whole() ? 1 : 0;
      }
    } finally {
      try (Stream<Path> all = Files.walk(directory)) {
        all.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
    System.out.printf("%d of %d random classes were exhausted by both searches%n", settled, count);
    assertThat(settled).as("classes that both searches exhausted").isGreaterThan(count / 4);
    return disagreements;
  }

  /** The plain search cuts a loop short where the reduced one says that it waits for ever. */
  private static boolean covers(Comparison.Found whole, Comparison.Found other, boolean spins) {
    Set<String> missed = new TreeSet<>(other.outcomes());
    missed.removeAll(whole.outcomes());
    boolean stuck = spins && missed.remove("STUCK");
    return missed.isEmpty() && (whole.fails() || !other.fails() || stuck);
  }
}
