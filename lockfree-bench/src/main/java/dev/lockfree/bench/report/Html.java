package dev.lockfree.bench.report;

import java.util.Locale;

/** What the page and its charts both need to write markup. */
final class Html {
  private Html() {}

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** Formats with a decimal point, which CSS and SVG need in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
  static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }
}
