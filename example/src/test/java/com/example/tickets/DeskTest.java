package com.example.tickets;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lockfree.verify.Operation;
import dev.lockfree.verify.Verifier;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class DeskTest {
  static class Fixed {
    final Desk desk = new Desk();

    @Operation
    void add(int ticket) {
      desk.add(ticket);
    }

    @Operation
    int take() {
      return desk.take();
    }
  }

  static class Careless extends Fixed {
    @Override
    int take() {
      return desk.takeCarelessly();
    }
  }

  @Test
  void theVerifierFindsThePlantedBug() {
    AssertionError report =
        assertThrows(
            AssertionError.class,
            () -> Verifier.of(Careless.class).time(Duration.ofMinutes(1)).verify());
    System.out.println(report.getMessage());
    assertTrue(report.getMessage().contains("throws NoSuchElementException"));
  }

  @Test
  void theFixPasses() {
    Verifier.of(Fixed.class).time(Duration.ofSeconds(5)).verify();
  }
}
