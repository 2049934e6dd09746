package dev.lockfree.verify.report;

import dev.lockfree.verify.scenario.Trace;
import dev.lockfree.verify.scenario.Trace.Row;
import java.util.ArrayList;
import java.util.List;

/** Lays a trace out with a column for each thread. */
public final class TraceTable {
  private static final int MAX_COLUMN = 28;

  private final List<Row> rows;
  private final List<Integer> threads;

  public TraceTable(Trace trace) {
    this.rows = trace.rows();
    this.threads = rows.stream().map(Row::thread).distinct().sorted().toList();
  }

  private static String name(int thread) {
    return thread == 0 ? "main" : "thread " + thread;
  }

  /** Rows never overlap, so a long one may run into the columns to its right. */
  public String text() {
    if (rows.isEmpty()) {
      return "";
    }
    int column = Math.min(MAX_COLUMN, 44 / Math.max(1, threads.size() - 1));
    int placeWidth =
        Math.min(36, rows.stream().mapToInt(row -> row.place().length()).max().orElse(0));
    int room = Text.WIDTH - placeWidth - 2;
    List<String> lefts = new ArrayList<>();
    for (Row row : rows) {
      String indent =
          " ".repeat(2 + column * threads.indexOf(row.thread()) + (row.call() == Row.STEP ? 2 : 0));
      lefts.add(indent + Text.clip(row.text(), room - indent.length()));
    }
    int width = lefts.stream().mapToInt(String::length).max().orElse(0) + 2;
    StringBuilder out = new StringBuilder("  ");
    threads.forEach(
        thread ->
            out.append(
                thread.equals(threads.get(threads.size() - 1))
                    ? name(thread)
                    : Text.pad(name(thread), column)));
    out.append('\n');
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      out.append(
              (Text.pad(lefts.get(i), width) + Text.clip(row.place(), placeWidth)).stripTrailing())
          .append('\n');
      if (!row.note().isEmpty()) {
        out.append(
            Text.wrap(" ".repeat(4 + column * threads.indexOf(row.thread())), "^ " + row.note()));
      }
    }
    return out.toString();
  }

  void draw(Page page) {
    page.markup("<div class=\"wide\"><table><tr>");
    threads.forEach(thread -> page.element("th", "", name(thread)));
    page.markup("<th></th></tr>\n");
    for (Row row : rows.subList(0, Math.min(rows.size(), 300))) {
      page.markup("<tr>");
      for (int thread : threads) {
        boolean step = row.call() == Row.STEP;
        page.element(
            "td",
            thread != row.thread() ? "" : step ? " class=\"step\"" : " class=\"call\"",
            thread != row.thread() ? "" : (step ? "  " : "") + Text.clip(row.text(), 200));
      }
      page.element("td", " class=\"place\"", row.place());
      page.element("td", " class=\"note\"", row.note());
      page.markup("</tr>\n");
    }
    page.markup("</table></div>\n");
  }

  /** Adds a section that holds a trace with a few sentences. */
  public void draw(Page page, String heading, List<String> sentences) {
    if (page.section(heading)) {
      draw(page);
      sentences.forEach(page::paragraph);
    }
  }
}
