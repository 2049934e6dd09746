package dev.lockfree.verify.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockfree.verify.Operation;
import dev.lockfree.verify.Result;
import dev.lockfree.verify.Verifier;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Vector;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What reports make of the difference between the user's code and a library's. */
class OwnCodeTest {
  private static final String MINE = Mine.class.getName();

  /** Stands for a library, since {@code own} leaves it out. */
  static final class Library {
    private final List<String> log = new ArrayList<>(List.of(""));
    private final StringBuilder text = new StringBuilder();
    private final AtomicInteger steps = new AtomicInteger();
    private int calls;

    void race() {
      calls++;
      log.set(0, "called");
    }

    void append() {
      text.append('x');
    }

    void work() {
      for (int i = 0; i < 8; i++) {
        steps.incrementAndGet();
      }
    }

    synchronized void call(Library other) {
      synchronized (other) {
        calls++;
      }
    }

    static void both(Runnable one, Runnable other) {
      Thread thread = new Thread(one);
      thread.start();
      other.run();
      try {
        thread.join();
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  static final class Mine {
    public static final class RacyLibrary implements Runnable {
      @Override
      public void run() {
        Library library = new Library();
        Library.both(library::race, library::race);
      }
    }

    public static final class SharedBuilder implements Runnable {
      @Override
      public void run() {
        Library library = new Library();
        Library.both(library::append, library::append);
      }
    }

    public static final class RacyList implements Runnable {
      @Override
      public void run() {
        Library library = new Library();
        List<String> mine = new ArrayList<>(List.of(""));
        Runnable task =
            () -> {
              library.race();
              mine.set(0, "mine");
            };
        Library.both(task, task);
      }
    }

    public static final class Flag implements Runnable {
      private boolean done;

      @Operation
      void finish() {
        done = true;
      }

      @Operation
      boolean isDone() {
        return done;
      }

      @Override
      public void run() {
        Library.both(this::finish, this::isDone);
      }
    }

    public static final class Ordered implements Runnable {
      private static final VarHandle HINT = hint();
      private final ConcurrentLinkedQueue<int[]> queue = new ConcurrentLinkedQueue<>();
      private final CountDownLatch latch = new CountDownLatch(1);
      private volatile boolean ready;
      private int data;
      private int guarded;
      int hint;

      private static VarHandle hint() {
        try {
          return MethodHandles.lookup().findVarHandle(Ordered.class, "hint", int.class);
        } catch (ReflectiveOperationException e) {
          throw new LinkageError(e.toString());
        }
      }

      private synchronized void add(int amount) {
        guarded += amount;
      }

      private void produce() {
        data = 1;
        ready = true;
        latch.countDown();
        queue.add(new int[] {1});
        HINT.set(this, 1);
        add(1);
      }

      private void consume() {
        int[] item = queue.poll();
        int seen = ready || latch.getCount() == 0 ? data : 0;
        add(seen + (item == null ? 0 : item[0]) + (int) HINT.get(this));
      }

      @Override
      public void run() {
        Library.both(this::produce, this::consume);
      }
    }

    /** The two halves of the lost update are far from any switch of thread. */
    public static final class Buried implements Runnable {
      private final Library library = new Library();
      private int balance;

      private synchronized int read() {
        return balance;
      }

      private synchronized void write(int value) {
        balance = value;
      }

      private void deposit() {
        busy();
        int seen = read();
        busy();
        write(seen + 1);
        busy();
      }

      private void busy() {
        for (int i = 0; i < 4; i++) {
          library.work();
          library.steps.incrementAndGet();
        }
      }

      @Override
      public void run() {
        Library.both(this::deposit, this::deposit);
        if (balance != 2) {
          throw new AssertionError("lost");
        }
      }
    }

    public static final class NoJoin implements Runnable {
      @Override
      public void run() {
        List<String> results = new Vector<>();
        new Thread(() -> results.add("done"), "loader").start();
        results.remove(0);
      }
    }

    public static final class Crossed implements Runnable {
      @Override
      public void run() {
        Library one = new Library();
        Library other = new Library();
        Library.both(() -> one.call(other), () -> other.call(one));
      }
    }
  }

  private static Verifier verifier(Class<?> type) {
    return Verifier.of(type).mode(Verifier.Mode.EXPLORE).time(Duration.ofMinutes(3));
  }

  private static String failure(Class<?> type) {
    Result result = verifier(type).own(MINE).run();
    assertThat(result.verdict()).isEqualTo(Result.Verdict.FAIL);
    return result.report().replaceAll("\\s+", " ");
  }

  @Test
  void aLibrarysRaceCountsOnlyIfNoPackagesAreNamed() {
    Verifier verifier = verifier(Mine.RacyLibrary.class).requireRaceFree();
    assertThat(verifier.run().kind()).contains("data-race");
    Result result = verifier.own(MINE).verify();
    assertThat(result.report()).contains(MINE);
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void aRaceOfTheJdkForTheUserCountsAndThePrintedCommandShowsItAgain() throws IOException {
    String name = Mine.RacyList.class.getName();
    Run run = Run.of("verify", name, "--require=race-free", "--own", MINE, "--time=180", "--json");
    String report = (String) run.field("report").get(0);
    assertThat(report).contains("data race", "ArrayList.java", "--own").doesNotContain("log[");
    Run again = Run.of("verify", name, "--own", MINE, "--replay", run.field("replay").get(0));
    assertThat(again.code()).isEqualTo(1);
    assertThat(again.out()).contains(report.substring(report.indexOf('\n')));
  }

  @Test
  void aLibrarysRaceOnAnObjectThatIsNotRewrittenIsNamed() {
    assertThat(verifier(Mine.SharedBuilder.class).run().kind()).contains("data-race");
    assertThat(verifier(Mine.SharedBuilder.class).own(MINE).verify().warnings())
        .singleElement()
        .asString()
        .contains("StringBuilder");
  }

  @Test
  void aPassWarnsOfAMissingVolatile() {
    Result subject = verifier(Mine.Flag.class).scenario("finish() | isDone()").verify();
    Result program =
        Verifier.program(() -> new Mine.Flag().run()).time(Duration.ofMinutes(3)).verify();
    for (Result result : List.of(subject, program)) {
      assertThat(result.warnings())
          .singleElement()
          .asString()
          .contains("Flag.done", "written at OwnCodeTest.java:", "read at OwnCode", "volatile");
      assertThat(result.report()).contains("Warning: data race");
      assertThat(result.report().lines()).hasSizeLessThanOrEqualTo(5);
      assertThat(Result.html(List.of(result))).contains("class=\"warning\">Warning: data race");
    }
  }

  @Test
  void orderedCodeHandlesAndLibrariesGetNoWarning() {
    assertThat(verifier(Mine.Ordered.class).verify().warnings()).isEmpty();
    assertThat(verifier(Mine.RacyLibrary.class).verify().warnings()).hasSize(1);
    assertThat(verifier(Mine.RacyLibrary.class).own(MINE).verify().warnings()).isEmpty();
  }

  @Test
  void packagesAreChecked() {
    assertThatThrownBy(() -> verifier(Mine.Ordered.class).own("com/acme"))
        .hasMessageContaining("'com/acme' is none");
    assertThat(Run.of("verify", "AbaStack", "--own", "a b").code()).isEqualTo(2);
    assertThat(verifier(Mine.RacyLibrary.class).own("dev.lockfree.*, com.acne").verify().warnings())
        .anyMatch(warning -> warning.contains("com.acne was not found"))
        .noneMatch(warning -> warning.contains("dev.lockfree"));
  }

  @Test
  void aLongTraceKeepsTheUsersRacingLines() {
    assertThat(failure(Mine.Buried.class))
        .contains("...")
        .containsPattern("balance -> 0 .*balance -> 0 .*balance = 1 .*balance = 1 ");
  }

  @Test
  void anExceptionComesWithItsFrameAndTheThreadThatDidNotRun() {
    assertThat(failure(Mine.NoJoin.class))
        .contains("thrown in Vector.remove at Vector.java:")
        .containsPattern(
            "thread 1 \\(loader\\), started at OwnCodeTest.java:\\d+, had not run yet");
  }

  @Test
  void aDeadlockInALibraryNamesItsLocks() {
    assertThat(failure(Mine.Crossed.class))
        .containsPattern("in Library.call\\(...\\) for [\\w ]*Library#\\d, held by thread 1");
  }
}
