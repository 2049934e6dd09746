package dev.lockfree.verify.report;

import dev.lockfree.verify.check.Verdict;
import dev.lockfree.verify.format.HistoryFile;
import dev.lockfree.verify.history.Anomaly;
import dev.lockfree.verify.history.Anomaly.BadRead;
import dev.lockfree.verify.history.Anomaly.Cycle;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Dependency;
import dev.lockfree.verify.model.BuiltInModel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Shows an anomaly of transactions: what it is, who took part, and the reason for each edge. */
public final class AnomalyReport {
  /** A cycle is nearly always short. One that is not would bury the rest of the report. */
  private static final int SHOWN = 40;

  private final Anomaly anomaly;
  private final List<String> others;
  private final List<String> undecided;
  private final HistoryFile file;
  private final AnomalyText words;
  private final List<Call> calls;

  /** Takes a failure that has an anomaly. */
  public AnomalyReport(Verdict.Fail fail, HistoryFile file, BuiltInModel<?> model) {
    this.anomaly = fail.anomaly().orElseThrow();
    this.others = fail.otherAnomalies().stream().map(Anomaly::name).toList();
    this.undecided = fail.undecidedAnomalies();
    this.file = file;
    this.words = new AnomalyText(anomaly, file, model);
    this.calls = first(words.calls());
  }

  private static <T> List<T> first(List<T> items) {
    return items.subList(0, Math.min(SHOWN, items.size()));
  }

  private static String rest(List<?> items, String noun) {
    return items.size() <= SHOWN
        ? ""
        : "(" + Text.count(items.size() - SHOWN, "more " + noun) + ")";
  }

  /** The lines for a terminal. */
  public String text() {
    StringBuilder out =
        new StringBuilder("\n").append(Text.wrap("  ", words.summary())).append('\n');
    int names = words.name(calls.get(calls.size() - 1)).length();
    int lines = calls.stream().mapToInt(call -> HistoryReport.lines(call).length()).max().orElse(0);
    int processes = calls.stream().mapToInt(call -> process(call).length()).max().orElse(0);
    for (Call call : calls) {
      String place =
          "    "
              + Text.pad(words.name(call), names + 2)
              + Text.pad(HistoryReport.lines(call), lines + 2)
              + Text.pad(process(call), processes + 2);
      out.append(hanging(place, steps(call)));
    }
    out.append(Text.wrap("    ", rest(words.calls(), "transaction")));
    List<AnomalyText.Line> edges = words.lines();
    int arrows = first(edges).stream().mapToInt(line -> arrow(line).length()).max().orElse(0);
    out.append(edges.isEmpty() ? "" : "\n");
    for (AnomalyText.Line line : first(edges)) {
      out.append(hanging("    " + Text.pad(arrow(line), arrows + 2), line.reason()));
    }
    out.append(Text.wrap("    ", rest(edges, "edge")));
    return (others().isEmpty() ? out : out.append('\n').append(Text.wrap("  ", others())))
        .toString();
  }

  /** What else the history has, or may have. */
  private String others() {
    String found = others.isEmpty() ? "" : "Also found: " + String.join(", ", others) + ".";
    String open =
        "The search was cut short, so these are not ruled out: "
            + String.join(", ", undecided)
            + ".";
    return undecided.isEmpty() ? found : (found + " " + open).strip();
  }

  private static String arrow(AnomalyText.Line line) {
    return "  ".repeat(Math.min(line.depth(), 8)) + line.arrow();
  }

  /** Wraps text in the column to the right of a label. */
  private static String hanging(String label, String text) {
    return label + Text.wrap(" ".repeat(label.length()), text).substring(label.length());
  }

  private String process(Call call) {
    return "process " + Text.clip(file.processName(call.thread()), 12);
  }

  private String steps(Call call) {
    boolean failed =
        anomaly instanceof BadRead read
            && read.kind() == BadRead.Kind.ABORTED
            && call.equals(read.other());
    return Text.abridge(words.steps(call), 300)
        + (failed ? " (failed)" : call.isPending() ? " (no reply)" : "");
  }

  /**
   * The anomaly as the lists and maps of JSON. Transactions go by the lines of their invocations.
   */
  public Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", anomaly.name());
    fields.put("message", words.summary());
    fields.put("transactions", words.calls().stream().map(Call::line).toList());
    if (anomaly instanceof Cycle cycle) {
      fields.put("cycle", fields(cycle.edges()));
    }
    fields.put("others", others);
    fields.put("undecided", undecided);
    return fields;
  }

  private List<Map<String, Object>> fields(List<Dependency> edges) {
    List<Map<String, Object>> all = new ArrayList<>();
    for (Dependency edge : edges) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("from", edge.from().line());
      fields.put("to", edge.to().line());
      fields.put("type", edge.kind().toString());
      if (edge.key() != null) {
        fields.put("key", edge.key());
      }
      fields.put("reason", words.reason(edge));
      if (!edge.because().isEmpty()) {
        fields.put("because", fields(edge.because()));
      }
      all.add(fields);
    }
    return all;
  }

  /** The transactions shown. */
  List<Call> calls() {
    return calls;
  }

  String name(Call call) {
    return words.name(call);
  }

  void draw(Page page) {
    page.paragraph(words.summary());
    if (anomaly instanceof Cycle cycle && cycle.edges().size() <= SHOWN) {
      List<CycleDiagram.Node> nodes = new ArrayList<>();
      for (Dependency edge : cycle.edges()) {
        String label = words.name(edge.from()) + ": " + steps(edge.from());
        String reason = edge.kind() + ": " + words.reason(edge);
        nodes.add(
            new CycleDiagram.Node(
                label, edge.because().isEmpty() ? reason : reason + " see below"));
      }
      CycleDiagram.draw(page, nodes);
    }
    table(
        page,
        calls.stream()
            .map(
                call ->
                    List.of(
                        words.name(call), HistoryReport.lines(call), process(call), steps(call)))
            .toList());
    table(
        page,
        first(words.lines()).stream().map(line -> List.of(arrow(line), line.reason())).toList());
    if (words.lines().size() > SHOWN) {
      page.paragraph(rest(words.lines(), "edge"));
    }
    if (!others().isEmpty()) {
      page.paragraph(others());
    }
  }

  private static void table(Page page, List<List<String>> rows) {
    if (!rows.isEmpty()) {
      page.markup("<div class=\"wide\"><table>");
      for (List<String> row : rows) {
        page.markup("<tr>");
        row.forEach(cell -> page.element("td", "", cell));
        page.markup("</tr>");
      }
      page.markup("</table></div>\n");
    }
  }
}
