package dev.lockfree.bench.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.jetbrains.kotlinx.lincheck.CTestStructure;
import org.junit.jupiter.api.Test;

class SharedTest {
  @Test
  void lincheckCanReadEverySubject() {
    assertThat(Shared.class.getClasses())
        .isNotEmpty()
        .allSatisfy(
            subject ->
                assertThat(CTestStructure.getFromTestClass(subject).actorGenerators).isNotEmpty());
  }
}
