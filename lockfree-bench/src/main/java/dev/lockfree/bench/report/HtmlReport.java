package dev.lockfree.bench.report;

import static dev.lockfree.bench.report.Html.escape;
import static dev.lockfree.bench.report.Html.format;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;

/** Findings as one page that needs no script and no network. */
public final class HtmlReport {
  private final StringBuilder out = new StringBuilder();

  private HtmlReport() {}

  /** Renders the findings below {@code setting}, the facts of the machine and the method. */
  public static String render(Map<String, String> setting, Findings findings) throws IOException {
    HtmlReport page = new HtmlReport();
    page.head(setting);
    page.targets(findings);
    findings.figures().forEach(page::figure);
    return page.out.append("</body></html>\n").toString();
  }

  private void head(Map<String, String> setting) throws IOException {
    out.append("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">")
        .append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")
        .append("<title>lockfree benchmarks</title><style>\n");
    try (InputStream style = HtmlReport.class.getResourceAsStream("report.css")) {
      out.append(new String(Objects.requireNonNull(style).readAllBytes(), UTF_8));
    }
    out.append("</style></head><body>\n<h1>lockfree benchmarks</h1>\n<dl>");
    setting.forEach(
        (name, value) -> out.append(format("<dt>%s</dt><dd>%s</dd>", escape(name), escape(value))));
    out.append("</dl>\n<p>Blue is lockfree and grey a peer. A bar is the median of the forks,")
        .append(" and its whisker runs from the least to the greatest.</p>\n");
  }

  private void targets(Findings findings) {
    if (findings.targets().isEmpty()) {
      return;
    }
    long missed = findings.targets().stream().filter(target -> !target.met()).count();
    out.append("<h2>Targets: ").append(findings.score()).append("</h2>\n");
    if (missed > 0) {
      targets(findings, false);
    }
    if (missed < findings.targets().size()) {
      out.append("<details><summary>The targets that were met</summary>");
      targets(findings, true);
      out.append("</details>\n");
    }
  }

  private void targets(Findings findings, boolean met) {
    out.append("<div class=\"wide\"><table class=\"targets\"><tr><th></th><th>Workload</th>")
        .append("<th>Subject</th><th>Measured</th><th>Target</th><th>Against</th></tr>\n");
    for (Target target : findings.targets()) {
      if (target.met() == met) {
        out.append(
            format(
                "<tr><td class=\"%1$s\">%1$s</td><td>%2$s</td><td>%3$s</td><td><b>%4$s</b></td>"
                    + "<td>%5$s</td><td>%6$s</td></tr>\n",
                met ? "met" : "missed",
                escape(target.workload()),
                escape(target.subject()),
                escape(target.figure()),
                escape(target.goal()),
                escape(target.against())));
      }
    }
    out.append("</table></div>\n");
  }

  private void figure(Figure figure) {
    out.append(format("<h2>%s</h2>\n<p>%s</p>\n", escape(figure.title()), escape(figure.note())));
    out.append("<div class=\"wide\">");
    if (figure instanceof Table table) {
      table(table);
    } else {
      out.append(SvgChart.render((Chart) figure));
    }
    out.append("</div>\n");
  }

  private void table(Table table) {
    out.append("<table><tr><th></th>");
    table.columns().forEach(column -> out.append("<th>").append(escape(column)).append("</th>"));
    out.append("</tr>\n");
    for (Table.Row row : table.rows()) {
      out.append(row.ours() ? "<tr class=\"ours\">" : "<tr>");
      out.append("<th>").append(escape(row.label())).append("</th>");
      for (int column = 0; column < row.cells().size(); column++) {
        if (row.cells().get(column) instanceof Table.Measure measure) {
          bar(measure, greatest(table, column));
        } else {
          out.append(format("<td>%s</td>", escape(((Table.Text) row.cells().get(column)).text())));
        }
      }
      out.append("</tr>\n");
    }
    out.append("</table>");
  }

  private void bar(Table.Measure measure, double scale) {
    Sample sample = measure.sample();
    out.append(
        format(
            "<td title=\"%s to %s\">%s <small>%s</small><div class=\"bar\">"
                + "<i style=\"width:%.1f%%\"></i><u style=\"left:%.1f%%;width:%.1f%%\"></u>"
                + "</div></td>",
            Numbers.brief(sample.min()),
            Numbers.brief(sample.max()),
            Numbers.brief(sample.median()),
            escape(measure.remark()),
            100 * sample.median() / scale,
            100 * sample.min() / scale,
            100 * (sample.max() - sample.min()) / scale));
  }

  private static double greatest(Table table, int column) {
    double greatest = Double.MIN_NORMAL;
    for (Table.Row row : table.rows()) {
      if (column < row.cells().size() && row.cells().get(column) instanceof Table.Measure measure) {
        greatest = Math.max(greatest, measure.sample().max());
      }
    }
    return greatest;
  }
}
