package dev.lockfree.verify.report;

import dev.lockfree.verify.check.Consistency;
import dev.lockfree.verify.check.Explanation;
import dev.lockfree.verify.check.Verdict;
import dev.lockfree.verify.format.HistoryFile;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.model.BuiltInModel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@code check} says of one history. */
public final class HistoryReport {
  private static final int SHOWN = 16;
  private static final int DRAWN = 60;

  private final String name;
  private final HistoryFile file;
  private final BuiltInModel<?> model;
  private final Consistency consistency;
  private final Verdict verdict;
  private final List<String> warnings;

  public HistoryReport(
      String name,
      HistoryFile file,
      BuiltInModel<?> model,
      Consistency consistency,
      Verdict verdict,
      List<String> warnings) {
    this.warnings = warnings;
    this.name = name;
    this.file = file;
    this.model = model;
    this.consistency = consistency;
    this.verdict = verdict;
  }

  public String headline(long millis) {
    String facts =
        " (" + Text.count(file.history().size(), "call") + ", " + Text.duration(millis) + ")";
    if (verdict instanceof Verdict.Unknown unknown) {
      return "UNKNOWN  " + name + ": " + unknown.reason() + facts;
    }
    return (verdict instanceof Verdict.Pass ? "PASS  " + name + ": " : "FAIL  " + name + ": not ")
        + consistency.adjective()
        + facts;
  }

  /** The lines that follow a headline, whatever the verdict. */
  public static String warnings(List<String> sentences) {
    StringBuilder out = new StringBuilder();
    for (String sentence : sentences) {
      out.append(Text.wrap("  ", "Warning: " + sentence));
    }
    return out.toString();
  }

  /**
   * The lines below the headline of a failure. An anomaly shown before them stands for the proof.
   */
  public String details(Explanation why, @Nullable AnomalyReport anomaly) {
    StringBuilder out = new StringBuilder("\n").append(Text.wrap("  ", blame(why, anomaly)));
    if (anomaly != null) {
      return out.append('\n').toString();
    }
    out.append(Text.wrap("  ", alternatives(why))).append('\n');
    List<Call> proof = why.proof();
    out.append("  These calls show it, whatever the others did:\n");
    int end = Math.min(proof.size(), Math.max(SHOWN, proof.indexOf(why.culprit()) + 1 + SHOWN / 4));
    int start = Math.max(0, end - SHOWN);
    if (start > 0) {
      out.append("    (").append(Text.count(start, "earlier call")).append(")\n");
    }
    out.append(table(proof.subList(start, end), why.culprit()));
    if (end < proof.size()) {
      out.append("    (").append(Text.count(proof.size() - end, "later call")).append(")\n");
    }
    return out.append('\n').toString();
  }

  private String blame(Explanation why, @Nullable AnomalyReport anomaly) {
    Call culprit = why.culprit();
    String call =
        anomaly != null && anomaly.calls().contains(culprit)
            ? anomaly.name(culprit)
            : describe(culprit, 200);
    return "Line "
        + culprit.returnLine()
        + ": no order explains "
        + call
        + " by process "
        + Text.clip(file.processName(culprit.thread()), 20)
        + ".";
  }

  private String alternatives(Explanation why) {
    String limit =
        why.complete()
            ? ""
            : " The search for a reason was cut short, so there may be more to say.";
    if (why.allowed().isEmpty()) {
      return why.complete() ? "It could not have completed there." : limit.strip();
    }
    List<String> results =
        why.allowed().stream().map(result -> instead(result, why.culprit().result())).toList();
    return "It could have returned " + Text.alternatives(results) + "." + limit;
  }

  /** Two large sets would look alike once abridged, so one is shown by how it differs. */
  private String instead(@Nullable Object result, @Nullable Object actual) {
    String text = file.show(result);
    if (text.length() <= 80
        || !(result instanceof Set<?> right && actual instanceof Set<?> wrong)) {
      return Text.abridge(text, 80);
    }
    String with = difference(" with ", right, wrong);
    String without = difference(" without ", wrong, right);
    return "the same set" + with + (with.isEmpty() || without.isEmpty() ? "" : " and") + without;
  }

  private String difference(String word, Set<?> some, Set<?> others) {
    Set<?> only = new LinkedHashSet<>(some);
    only.removeAll(others);
    return only.isEmpty() ? "" : word + Text.abridge(file.show(only), 60);
  }

  /** Lists calls with their lines. A mark points at {@code marked}. */
  public String table(List<Call> calls, @Nullable Call marked) {
    int width = 0;
    for (Call call : calls) {
      width = Math.max(width, lines(call).length());
    }
    StringBuilder out = new StringBuilder();
    for (Call call : calls) {
      String place =
          Text.pad(lines(call), width)
              + "  process "
              + Text.pad(Text.clip(file.processName(call.thread()), 12), 3);
      out.append(call.equals(marked) ? "  > " : "    ").append(place).append("  ");
      out.append(describe(call, Text.WIDTH - 6 - place.length())).append('\n');
    }
    return out.toString();
  }

  static String lines(Call call) {
    return "lines "
        + call.line()
        + "-"
        + (call.isPending() ? "" : Integer.toString(call.returnLine()));
  }

  /** For example {@code cas(1, 2) = true}. */
  public String describe(Call call, int length) {
    String result =
        call.isPending()
            ? " = ?"
            : call.hasResult() && model.returnsValue(call.invocation())
                ? " = " + file.show(call.result())
                : "";
    String key = call.key() == null ? "" : file.show(call.key()) + ".";
    return Text.abridge(key + file.show(call.invocation()) + result, length);
  }

  /** Draws the calls around the failure, or the last ones of a history that did not fail. */
  public void draw(
      Page page, long millis, @Nullable Explanation why, @Nullable AnomalyReport anomaly) {
    if (!page.section(headline(millis))) {
      return;
    }
    warnings.forEach(page::warning);
    List<Call> calls = file.history().calls();
    Set<Call> shown = new LinkedHashSet<>();
    Set<Call> proof = new HashSet<>();
    List<Call> named = anomaly == null ? List.of() : anomaly.calls();
    if (anomaly != null) {
      anomaly.draw(page);
      proof.addAll(named);
      shown.addAll(named);
    }
    if (why != null) {
      page.paragraph(blame(why, anomaly) + (anomaly == null ? " " + alternatives(why) : ""));
      page.paragraph(
          "Time runs to the right. Red is that call, and yellow the calls that prove it. A dashed"
              + " call never completed. Point at a call for its lines.");
      proof.addAll(
          why.proof().subList(Math.max(0, why.proof().size() - DRAWN), why.proof().size()));
      shown.add(why.culprit());
      shown.addAll(proof);
      Call culprit = why.culprit();
      calls =
          calls.stream()
              .filter(call -> call.invoked() <= culprit.returned())
              .filter(call -> !isLocal() || Objects.equals(call.key(), culprit.key()))
              .toList();
    }
    shown.addAll(
        calls.subList(Math.max(0, calls.size() - (why == null ? DRAWN : DRAWN / 3)), calls.size()));
    long counted = shown.stream().filter(call -> !isAborted(call)).count();
    page.paragraph("Showing " + counted + " of " + Text.count(file.history().size(), "call") + ".");
    List<Timeline.Bar> bars = new ArrayList<>();
    for (Call call : History.of(shown).calls()) {
      String style =
          why != null && call.equals(why.culprit())
              ? "culprit"
              : proof.contains(call) ? "proof" : "";
      String thread = "process " + Text.clip(file.processName(call.thread()), 100);
      String label = anomaly != null && named.contains(call) ? anomaly.name(call) + ": " : "";
      bars.add(
          new Timeline.Bar(
              call,
              thread,
              label + describe(call, 40) + (isAborted(call) ? " (failed)" : ""),
              lines(call) + ": " + describe(call, 250),
              style));
    }
    Timeline.draw(page, bars);
  }

  /** An anomaly may name a transaction that failed, and so is not among the history's calls. */
  private static boolean isAborted(Call call) {
    return call.id() < 0;
  }

  /** Whether a failure is one object's alone. */
  private boolean isLocal() {
    return consistency.equals(Consistency.LINEARIZABLE)
        || consistency.equals(Consistency.STRICT_SERIALIZABLE);
  }
}
