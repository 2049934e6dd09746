package dev.lockfree.verify.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FullHeapTest {
  private static final String CALL =
      "0 :invoke :txn [[:r 1 nil] [:r 2 nil]]\n0 :ok :txn [[:r 1 []] [:r 2 []]]\n";
  private static final long MB = 1 << 20;

  @TempDir Path folder;
  private final AtomicLong tight = new AtomicLong();

  private static String repeated(String text, int megabytes) {
    return text.repeat((int) (megabytes * MB / text.length()));
  }

  /** Reads as if each byte stayed in the heap, and returns the forecast that stopped it, or 0. */
  private long forecast(String text, long heap) throws IOException {
    Path file = Files.writeString(folder.resolve("history.txt"), text);
    AtomicLong read = new AtomicLong();
    LongSupplier live = read::get;
    try (InputStream in = new HeapForecast(file, heap, live, live, tight::set)) {
      byte[] buffer = new byte[1 << 15];
      for (int count; (count = in.read(buffer, 0, buffer.length)) >= 0; ) {
        read.addAndGet(count);
      }
      return 0;
    } catch (HeapForecast.TooLargeException e) {
      assertThat(read.get()).isEqualTo(2 * MB);
      return e.needed;
    }
  }

  @Test
  void onlyAFileThatPlainlyCannotFitIsStopped() throws IOException {
    assertThat(forecast(repeated(CALL, 8), 4 * MB)).isBetween(7 * MB, 9 * MB);
    assertThat(forecast(repeated(CALL, 8), 7 * MB)).isZero();
    assertThat(forecast(repeated(CALL, 3) + repeated("; a comment\n", 5), 4 * MB)).isZero();
  }

  @Test
  void callsThatLeaveLittleRoomAreToldAndRead() throws IOException {
    assertThat(forecast(repeated(CALL, 8), 20 * MB)).isZero();
    assertThat(tight.get()).isZero();
    assertThat(forecast(repeated(CALL, 8), 12 * MB)).isZero();
    assertThat(tight.get()).isBetween(7 * MB, 9 * MB);
  }

  @Test
  void theHeapIsFullOnlyAfterSeveralCollectionsInARowFreeNothing() {
    HeapWatch watch = new HeapWatch();
    long collections = 0;
    for (double live : new double[] {0.9, 0.99, 0.99, 0.99, 0.97, 0.99, 0.99, 0.99}) {
      assertThat(watch.isFull(++collections, live)).isFalse();
      assertThat(watch.isFull(collections, live)).isFalse();
    }
    assertThat(watch.isFull(collections + 1, 0.99)).isTrue();
  }

  @Test
  void aHistoryThatIsTooLargeIsUnknownAndTheNextGetsItsVerdict() throws Exception {
    Path large = Files.writeString(folder.resolve("large.txt"), repeated(CALL, 16));
    Path small = Files.writeString(folder.resolve("small.txt"), CALL);
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx24m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "check",
                large.toString(),
                "-",
                small.toString(),
                "--model=list-append",
                "--json")
            .redirectInput(large.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    Run run = new Run(process.waitFor(), out, "");
    assertThat(run.code()).isEqualTo(3);
    assertThat(run.field("verdict")).containsExactly("unknown", "unknown", "pass");
    assertThat(run.field("message").subList(0, 2))
        .containsOnly("the heap is full: give Java more, as in JAVA_OPTS=-Xmx1g");
    assertThat(run.field("warnings").get(0)).asString().contains("Reading was stopped early");
    assertThat(run.field("warnings").get(1)).isEqualTo(List.of());
  }
}
