package dev.lockfree.verify.cli;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.Checker;
import dev.lockfree.verify.check.Explanation;
import dev.lockfree.verify.check.Verdict;
import dev.lockfree.verify.format.FormatException;
import dev.lockfree.verify.format.FormatWarning;
import dev.lockfree.verify.format.HistoryFile;
import dev.lockfree.verify.format.ModelInference;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Models;
import dev.lockfree.verify.report.AnomalyReport;
import dev.lockfree.verify.report.HistoryReport;
import dev.lockfree.verify.report.Text;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Reads, checks and reports one file. The work runs on a thread of its own, so that the time limit
 * holds even while input does not come or the collector is struggling, and so that the verdict is
 * printed while its explanation is still being worked out.
 */
final class FileCheck {
  private static final long GRACE_MILLIS = 400;
  private static final long TICK_MILLIS = 250;
  private static final int QUIET_TICKS = 4;
  private static final String HEAP_IS_FULL = "the heap is full";
  private static final String CLEAR_LINE = "\r\033[K";

  private final CheckCommand command;
  private final String name;
  private final long start = System.nanoTime();

  // What the worker has got to so far.
  private final List<FormatWarning> warnings = new CopyOnWriteArrayList<>();
  private volatile @Nullable HistoryFile file;
  private volatile BuiltInModel<?> model = Models.register(null); // Any will do for no calls.
  private volatile boolean independent;
  private volatile Verdict verdict = new Verdict.Unknown("the time limit was reached");
  private volatile @Nullable AnomalyReport anomaly;
  private volatile @Nullable Explanation explanation;
  private volatile @Nullable Listing listing;
  private volatile @Nullable String error;
  private volatile double progress;
  private volatile long checkMillis;
  private volatile long verdictMillis;

  /** The bytes that the history's calls were forecast to take, if that is too many. */
  private volatile long forecast;

  /** Likewise, if they may fit but leave little room for checking. */
  private volatile long tight;

  private boolean advised;
  private boolean announced;
  private boolean shown;
  private boolean heapFilled;

  FileCheck(CheckCommand command, String name) {
    this.command = command;
    this.name = name;
  }

  ExitCode run(PrintWriter out, PrintWriter err) throws InterruptedException {
    FutureTask<@Nullable Void> task = new FutureTask<>(this::work, null);
    Thread worker = new Thread(task, "check");
    worker.setDaemon(true);
    worker.start();
    long limit = command.time == null ? Long.MAX_VALUE : command.time.toMillis() + GRACE_MILLIS;
    HeapWatch heap = new HeapWatch();
    for (int ticks = 0; worker.isAlive() && millis() < limit; ticks++) {
      try {
        if (!heapFilled && verdict instanceof Verdict.Unknown && heap.isFull()) {
          heapFilled = true;
          worker.interrupt(); // There is room for a report only once it has ended.
        }
        showState(ticks, out, err);
      } catch (OutOfMemoryError expected) {
        // The worker is about to meet the same.
      }
      worker.join(Math.max(1, Math.min(TICK_MILLIS, limit - millis())));
    }
    if (shown) {
      err.print(CLEAR_LINE);
      err.flush();
    }
    if (!task.cancel(true)) {
      try {
        task.get();
      } catch (ExecutionException e) {
        throw new IllegalStateException(e.getCause());
      }
    }
    return report(out, err);
  }

  private void showState(int ticks, PrintWriter out, PrintWriter err) {
    if (tight > 0 && !advised) {
      advised = true;
      err.print(shown ? CLEAR_LINE : "");
      err.println(
          "lockfree: "
              + Text.clip(name, 1000)
              + ": "
              + sizes(tight)
              + ", which may be too little to check them; "
              + HeapWatch.remedy(tight));
    }
    if (!announced && !command.output.json && !(verdict instanceof Verdict.Unknown)) {
      err.print(shown ? CLEAR_LINE : "");
      err.flush();
      announce(out, describe(requireNonNull(file), verdict), verdictMillis);
    }
    if (ticks >= QUIET_TICKS && Terminal.isWatched()) {
      err.print(CLEAR_LINE + Text.clip(name, 50) + ": " + stage() + ", " + millis() / 1000 + " s");
      err.flush();
      shown = true;
    }
  }

  private void announce(PrintWriter out, HistoryReport report, long millis) {
    out.println(report.headline(millis));
    out.print(inferredModel());
    out.print(HistoryReport.warnings(sentences()));
    out.flush();
    announced = true;
  }

  private String stage() {
    if (file == null) {
      return "reading";
    } else if (verdict instanceof Verdict.Unknown) {
      return (int) (100 * progress) + "% in order";
    }
    return verdict instanceof Verdict.Fail && explanation == null ? "explaining" : "listing";
  }

  private long millis() {
    return (System.nanoTime() - start) / 1_000_000;
  }

  private void work() {
    try {
      ModelInference.Result input = command.read(name, warnings::add, bytes -> tight = bytes);
      HistoryFile read = input.file();
      model = input.model();
      independent = input.independent();
      file = read;
      Checker<?> checker;
      try {
        checker = command.checker(model).onProgress(share -> progress = share);
      } catch (IllegalArgumentException e) {
        warnings.clear(); // They are about a check that there will not be.
        error = name + ": the model is " + model + ", but " + e.getMessage();
        return;
      }
      checker = inTime(checker);
      long before = System.nanoTime();
      Verdict found = checker.check(read.history());
      if (found instanceof Verdict.Fail) {
        found = withoutDoubtedCompletion(checker, read.history(), found);
      }
      checkMillis = (System.nanoTime() - before) / 1_000_000;
      verdictMillis = millis();
      verdict = found;
      if (found instanceof Verdict.Fail fail) {
        anomaly = fail.anomaly().map(named -> new AnomalyReport(fail, read, model)).orElse(null);
        explanation = fail.explanation();
      }
      if (command.order || command.linearizations || command.states) {
        listing = new Listing(command, model, checker, read, describe(read, found), found);
      }
    } catch (FormatException e) {
      error = name + (e.line() > 0 ? ":" + e.line() : "") + ": " + e.problem();
    } catch (BadInputException e) {
      error = e.getMessage();
    } catch (HeapForecast.TooLargeException e) {
      forecast = e.needed;
      verdict = new Verdict.Unknown(HEAP_IS_FULL);
    } catch (InterruptedIOException | java.nio.channels.ClosedByInterruptException expected) {
      // The time limit has been reported.
    } catch (IOException | InvalidPathException e) {
      error = "cannot read " + name + ": " + Output.reason(e);
    } catch (OutOfMemoryError e) {
      verdict = verdict instanceof Verdict.Unknown ? new Verdict.Unknown(HEAP_IS_FULL) : verdict;
    }
  }

  private Checker<?> inTime(Checker<?> checker) {
    return command.time == null
        ? checker
        : checker.timeLimit(command.time.minusNanos(System.nanoTime() - start));
  }

  /** A failure that rests on a last line which may be cut off is neither reported nor passed. */
  private Verdict withoutDoubtedCompletion(Checker<?> checker, History history, Verdict failure) {
    for (FormatWarning warning : warnings) {
      if (warning.doubtsLastCompletion()) {
        int last =
            history.calls().stream()
                .filter(call -> !call.isPending())
                .mapToInt(Call::returned)
                .max()
                .orElse(0);
        Verdict before = inTime(checker).check(history.prefix(last - 1));
        if (before instanceof Verdict.Pass) {
          throw new BadInputException(
              name
                  + ":"
                  + warning.line()
                  + ": the history fails only with its last line, which has no line break and may"
                  + " be cut off; end the line if it is whole, or remove it");
        }
        return before instanceof Verdict.Unknown ? before : failure;
      }
    }
    return failure;
  }

  /** Adds the remedy to a verdict that the heap cut short. */
  private Verdict withRemedy(Verdict found) {
    if (found instanceof Verdict.Unknown unknown
        && (heapFilled || unknown.reason().equals(HEAP_IS_FULL))) {
      return new Verdict.Unknown(HEAP_IS_FULL + ": " + HeapWatch.remedy(Math.max(forecast, tight)));
    }
    return found;
  }

  private List<String> sentences() {
    List<String> sentences = new ArrayList<>();
    for (FormatWarning warning : warnings) {
      sentences.add(warning.message());
    }
    if (forecast > 0) {
      sentences.add("Reading was stopped early: " + sizes(forecast) + ".");
    }
    return sentences;
  }

  private static String sizes(long calls) {
    long heap = Runtime.getRuntime().maxMemory();
    return "the calls alone take about "
        + (calls >> 20)
        + " MB, and the heap has "
        + (heap >> 20)
        + " MB";
  }

  private HistoryReport describe(HistoryFile read, Verdict found) {
    return new HistoryReport(
        Text.clip(name, 1000), read, model, command.consistency, found, sentences());
  }

  private ExitCode report(PrintWriter out, PrintWriter err) {
    long millis = millis();
    String problem = error;
    if (problem != null) {
      err.println("lockfree: " + Text.clip(problem, 1000));
      if (command.output.json) {
        out.println(
            new JsonLine(name, ExitCode.ERROR, millis)
                .warnings(sentences())
                .with("message", problem));
      } else {
        err.print(HistoryReport.warnings(sentences()));
      }
      return ExitCode.ERROR;
    }
    Verdict found = withRemedy(verdict);
    HistoryFile read =
        Objects.requireNonNullElse(file, new HistoryFile(History.of(List.of()), Map.of()));
    Explanation why = explanation;
    AnomalyReport named = anomaly;
    long decided = found instanceof Verdict.Unknown ? millis : verdictMillis;
    Listing extras = listing;
    ExitCode code =
        found instanceof Verdict.Pass
            ? ExitCode.PASS
            : found instanceof Verdict.Fail ? ExitCode.FAIL : ExitCode.UNKNOWN;
    HistoryReport report = describe(read, found);
    if (command.output.json) {
      JsonLine line =
          new JsonLine(name, code, millis)
              .warnings(sentences())
              .with("calls", read.history().size());
      if (file != null) {
        line.with("model", model).with("independent", independent);
      }
      addFinding(line.with("checkMillis", checkMillis), found, why, report);
      if (named != null) {
        line.with("anomaly", named.fields());
      }
      out.println(extras == null ? line : extras.addTo(line));
    } else {
      if (!announced) {
        announce(out, report, decided);
      }
      out.print(named == null ? "" : named.text());
      out.print(why == null ? "" : report.details(why, named));
      if (code == ExitCode.FAIL && why == null && named == null) {
        out.println("  The time or the heap ran out before the failure was explained.");
      }
      out.print(extras == null ? "" : extras.text());
      out.flush();
    }
    command.output.draw(page -> report.draw(page, decided, why, named));
    return code;
  }

  /** The line that names a model which the user did not. */
  private String inferredModel() {
    if (command.modelName != null || file == null) {
      return "";
    }
    String tuples = independent && !command.independent ? " with --independent" : "";
    return "  Model: " + model + tuples + ", chosen from the operations.\n";
  }

  private void addFinding(
      JsonLine line, Verdict found, @Nullable Explanation why, HistoryReport report) {
    if (found instanceof Verdict.Unknown unknown) {
      line.with("message", unknown.reason());
    } else if (found instanceof Verdict.Fail) {
      line.with("kind", "not-" + command.consistency.adjective().replace(' ', '-'));
    }
    if (why != null) {
      line.with("line", why.culprit().returnLine())
          .with("call", report.describe(why.culprit(), 1000))
          .with("allowed", why.allowed())
          .with("proof", Listing.lines(why.proof()));
    }
  }
}
