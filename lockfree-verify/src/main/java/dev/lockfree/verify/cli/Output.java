package dev.lockfree.verify.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockfree.verify.report.Page;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where results go, which every command has. */
final class Output {
  @Option(names = "--json", description = "Print one JSON object a line, one for each subject.")
  boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also draw the findings as one self-contained page.")
  @Nullable Path html;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private @Nullable Page page;
  private Supplier<String> content = () -> (page == null ? new Page() : page).toString();
  private @Nullable Throwable trouble;

  /** Gives the whole page, in place of drawing it piece by piece. */
  void drawWhole(Supplier<String> whole) {
    content = whole;
  }

  /** Adds to the page, if there is one. Whatever goes wrong here, the verdict stands. */
  void draw(Consumer<Page> artist) {
    if (html != null) {
      try {
        page = page == null ? new Page() : page;
        artist.accept(page);
      } catch (RuntimeException | OutOfMemoryError e) {
        trouble = e;
      }
    }
  }

  /**
   * Writes the page and returns the exit code. Only a run that found nothing turns into an error.
   */
  int finish(ExitCode code, PrintWriter err) {
    if (html != null && trouble == null) {
      try {
        Files.write(html, content.get().getBytes(UTF_8));
      } catch (IOException | RuntimeException e) {
        trouble = e;
      }
    }
    if (trouble == null) {
      return code.code();
    }
    err.println("lockfree: cannot write " + html + ": " + reason(trouble));
    return (code == ExitCode.PASS ? ExitCode.ERROR : code).code();
  }

  static String reason(Throwable thrown) {
    if (thrown instanceof NoSuchFileException) {
      return "no such file or directory";
    } else if (thrown instanceof AccessDeniedException) {
      return "permission denied";
    }
    String message =
        thrown instanceof FileSystemException failure ? failure.getReason() : thrown.getMessage();
    return message == null ? thrown.getClass().getSimpleName() : message;
  }
}
