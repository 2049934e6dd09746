package dev.lockfree.bench.report;

import static dev.lockfree.bench.report.Html.escape;
import static dev.lockfree.bench.report.Html.format;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Draws a {@link Chart}, with each line's name at its end instead of a legend. */
final class SvgChart {
  private static final int LEFT = 80;
  private static final int RIGHT = 660;
  private static final int TOP = 14;
  private static final int BOTTOM = 330;
  private static final int LABEL_HEIGHT = 15;
  private static final double FLOOR = 0.01;

  private final StringBuilder out = new StringBuilder();
  private final Chart chart;
  private final int lowestPower;
  private final int highestPower;

  private SvgChart(Chart chart) {
    this.chart = chart;
    DoubleSummaryStatistics powers =
        chart.lines().stream()
            .flatMap(line -> line.points().stream())
            .flatMap(point -> point.values().stream())
            .mapToDouble(SvgChart::power)
            .summaryStatistics();
    lowestPower = (int) Math.floor(powers.getMin());
    highestPower = Math.max(lowestPower + 1, (int) Math.ceil(powers.getMax()));
  }

  static String render(Chart chart) {
    return chart.lines().isEmpty() ? "" : new SvgChart(chart).draw();
  }

  private String draw() {
    axes();
    List<Chart.Line> topDown =
        chart.lines().stream().sorted(Comparator.comparingDouble(this::endOf)).toList();
    double labelY = 0;
    int ours = 0;
    for (Chart.Line line : topDown) {
      labelY = Math.max(labelY + LABEL_HEIGHT, endOf(line));
      line(line, line.ours() ? "ours shade" + ours++ % 4 : "peer", labelY);
    }
    return format(
        "<svg role=\"img\" aria-label=\"%s\" viewBox=\"0 0 940 %.0f\">%s</svg>",
        escape(chart.title()), Math.max(BOTTOM + 30, labelY + LABEL_HEIGHT), out);
  }

  private void axes() {
    for (int power = lowestPower; power <= highestPower; power++) {
      double value = Math.pow(10, power);
      out.append(
          format(
              "<path class=\"grid\" d=\"M%d %.1fH%d\"/>"
                  + "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>",
              LEFT,
              y(value),
              RIGHT,
              LEFT - 8,
              y(value) + 4,
              power < 0 ? Numbers.brief(value) : format("%,.0f", value)));
    }
    for (int step = 0; step < chart.steps().size(); step++) {
      out.append(
          format(
              "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>",
              x(step), BOTTOM + 20, escape(chart.steps().get(step))));
    }
  }

  private void line(Chart.Line line, String style, double labelY) {
    StringBuilder points = new StringBuilder();
    StringBuilder whiskers = new StringBuilder();
    for (int step = 0; step < line.points().size(); step++) {
      Sample point = line.points().get(step);
      points.append(format("%.1f,%.1f ", x(step), y(point.median())));
      whiskers.append(format("M%.1f %.1fV%.1f", x(step), y(point.min()), y(point.max())));
    }
    out.append(
        format(
            "<g class=\"%s\"><polyline points=\"%s\"/><path d=\"%s\"/>"
                + "<path class=\"leader\" d=\"M%d %.1fL%d %.1f\"/>"
                + "<text x=\"%d\" y=\"%.1f\">%s</text></g>\n",
            style,
            points,
            whiskers,
            RIGHT,
            endOf(line),
            RIGHT + 36,
            labelY,
            RIGHT + 40,
            labelY + 4,
            escape(line.label())));
  }

  private double endOf(Chart.Line line) {
    return y(line.points().get(line.points().size() - 1).median());
  }

  private double x(int step) {
    return LEFT + (double) (RIGHT - LEFT) * step / Math.max(1, chart.steps().size() - 1);
  }

  private double y(double value) {
    return BOTTOM - (BOTTOM - TOP) * (power(value) - lowestPower) / (highestPower - lowestPower);
  }

  private static double power(double value) {
    return Math.log10(Math.max(value, FLOOR));
  }
}
