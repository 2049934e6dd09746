package dev.lockfree.verify.memory;

import static dev.lockfree.verify.memory.MemoryModel.ARM;
import static dev.lockfree.verify.memory.MemoryModel.JAVA;
import static dev.lockfree.verify.memory.MemoryModel.X86;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.UnaryOperator;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;

/** For every candidate of every access, the graph answers as the plain predicates do. */
class ExecutionGraphTest {
  private static final List<MemoryModel> WEAK = List.of(X86, ARM, JAVA);

  @Property(tries = 300, seed = "1")
  void agreesOnInterleavings(@ForAll long seed) {
    WEAK.forEach(model -> new RandomExecution(seed, new Comparison(model)).interleave(40));
  }

  @Property(tries = 600, seed = "2")
  void agreesWhereThreadsRelay(@ForAll long seed) {
    WEAK.forEach(model -> new RandomExecution(seed, new Comparison(model)).relay());
  }

  @Tag("long")
  @Property(tries = 30_000, seed = "3")
  void agreesOnManyMore(@ForAll long seed) {
    for (MemoryModel model : WEAK) {
      new RandomExecution(seed, new Comparison(model)).relay();
      new RandomExecution(seed, new Comparison(model)).interleave(seed % 100 == 0 ? 200 : 40);
    }
  }

  @Example
  void aGraphWithAnotherModelIsCaught() {
    assertCaught(X86, ARM, action -> action);
    assertCaught(ARM, JAVA, action -> action);
    assertCaught(JAVA, X86, action -> action);
  }

  @Example
  void aGraphThatTakesAFailedUpdateForAReadIsCaught() {
    assertCaught(X86, X86, a -> with(a, a.atomic() && a.write() != null, a.lastAddress()));
  }

  @Example
  void aGraphThatTriesOnlyTheFirstAddressIsCaught() {
    assertCaught(ARM, ARM, a -> with(a, a.atomic(), a.firstAddress()));
  }

  private static MemoryAction with(MemoryAction a, boolean atomic, int lastAddress) {
    return new MemoryAction(
        a.thread(),
        a.variable(),
        a.read(),
        a.write(),
        atomic,
        a.synchronizer(),
        a.firstAddress(),
        lastAddress);
  }

  private static void assertCaught(
      MemoryModel model, MemoryModel ofGraph, UnaryOperator<MemoryAction> toGraph) {
    assertThatThrownBy(
            () -> {
              for (long seed = 0; seed < 600; seed++) {
                new RandomExecution(seed, new Comparison(model, ofGraph, toGraph)).relay();
              }
            })
        .isInstanceOf(Comparison.Disagreement.class);
  }
}
