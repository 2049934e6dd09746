package dev.lockfree.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Findings for a terminal. The targets come last, where they stay in sight. */
public final class TextReport {
  private static final int WIDTH = 100;

  private TextReport() {}

  /** Renders the findings below {@code setting}, the facts of the machine and the method. */
  public static String render(Map<String, String> setting, Findings findings) {
    StringBuilder out = new StringBuilder();
    List<List<String>> facts = new ArrayList<>();
    setting.forEach((name, value) -> facts.add(List.of(name, value)));
    out.append(align(facts, column -> false));
    for (Figure figure : findings.figures()) {
      if (figure instanceof Table table) {
        out.append('\n').append(table.title()).append('\n').append(wrap(table.note()));
        out.append(align(cells(table), column -> column > 0));
      }
    }
    if (!findings.targets().isEmpty()) {
      out.append("\nTargets: ").append(findings.score()).append('\n');
      out.append(align(findings.targets().stream().map(TextReport::cells).toList(), c -> c == 3));
    }
    // Plain ASCII survives every console encoding.
    return out.toString().replace('×', 'x');
  }

  private static List<String> cells(Target target) {
    return List.of(
        target.met() ? "ok" : "MISS",
        target.workload(),
        target.subject(),
        target.figure(),
        target.goal().replace("≥ ", ">=").replace("≤ ", "<="),
        target.against());
  }

  private static List<List<String>> cells(Table table) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(line("", table.columns()));
    for (Table.Row row : table.rows()) {
      lines.add(line(row.label(), row.cells().stream().map(TextReport::text).toList()));
    }
    return lines;
  }

  private static List<String> line(String label, List<String> rest) {
    List<String> line = new ArrayList<>(rest);
    line.add(0, label);
    return line;
  }

  private static String text(Table.Cell cell) {
    if (cell instanceof Table.Measure measure) {
      String median = Numbers.brief(measure.sample().median());
      return measure.remark().isEmpty() ? median : "(" + measure.remark() + ") " + median;
    }
    return ((Table.Text) cell).text();
  }

  private static String align(List<List<String>> lines, IntPredicate toTheRight) {
    int[] widths = new int[lines.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> line : lines) {
      for (int i = 0; i < line.size(); i++) {
        widths[i] = Math.max(widths[i], line.get(i).length());
      }
    }
    StringBuilder out = new StringBuilder();
    for (List<String> line : lines) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < line.size(); i++) {
        String gap = " ".repeat(widths[i] - line.get(i).length());
        text.append("  ").append(toTheRight.test(i) ? gap + line.get(i) : line.get(i) + gap);
      }
      out.append(text.toString().stripTrailing()).append('\n');
    }
    return out.toString();
  }

  private static String wrap(String text) {
    return text.replaceAll("(.{1," + WIDTH + "})(?: |$)", "$1\n");
  }
}
