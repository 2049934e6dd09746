package dev.lockfree.verify.report;

import java.util.List;

/** One HTML page with no script and no link. Everything given to it is treated as text. */
public final class Page {
  /** Sections stop being added past this size, so that with the last one a page is under 2 MB. */
  private static final int FULL_CHARS = 400_000;

  private static final String STYLE =
      """
      body{font:15px/1.45 system-ui,sans-serif;margin:2em;color:#1c2330;background:#fff}
      h2{font-size:1.1em;margin:1.6em 0 .4em}p{margin:.3em 0;max-width:70em;overflow-wrap:anywhere}
      .warning{padding:.2em .6em;border-left:4px solid #b98500;background:#fff6e0}
      .wide{overflow-x:auto;margin:.8em 0;max-width:fit-content}
      svg,table{font:12px ui-monospace,monospace}
      rect{fill:#e8ecf2;stroke:#9aa5b5}.proof rect{fill:#ffe9b8;stroke:#b98500}
      .culprit rect{fill:#ffc9c4;stroke:#b3261e;stroke-width:2}.pending rect{stroke-dasharray:4 3}
      .edge{fill:none;stroke:#b3261e;stroke-width:1.5}
      table{border-collapse:collapse;font-size:13px}th{text-align:left;border-bottom:2px solid #9aa5b5}
      td,th{padding:.15em 1em;white-space:pre}td{border-right:1px solid #e1e5ec}
      td.call{background:#e8ecf2;font-weight:600}td.step{background:#f6f8fb}
      td.place{color:#5b6678}td.note{color:#b3261e;white-space:normal;border:0}
      td{vertical-align:top}details{white-space:normal}summary{cursor:pointer}
      summary,details div{white-space:pre}details div{margin-left:1.1em}
      .output{font:13px ui-monospace,monospace;white-space:pre-wrap;margin:0 0 0 1.5em}
      .source{color:#1f5b3a}details .source{margin-left:2.6em}
      """;

  private final StringBuilder body = new StringBuilder();
  private int leftOut;

  /** Begins a section, or returns false if the page is full. */
  boolean section(String heading) {
    if (body.length() > FULL_CHARS) {
      leftOut++;
      return false;
    }
    element("h2", "", heading);
    return true;
  }

  /** Whether what a reader can do without should now be left out. */
  boolean isCrowded() {
    return body.length() > 2 * FULL_CHARS;
  }

  void paragraph(String text) {
    element("p", "", text);
  }

  void warning(String sentence) {
    element("p", " class=\"warning\"", "Warning: " + sentence);
  }

  void element(String tag, String attributes, String text) {
    body.append('<').append(tag).append(attributes).append('>');
    for (char next : Text.clip(text, 1000).toCharArray()) {
      int special = "&<>\"".indexOf(next);
      body.append(
          special < 0
              ? String.valueOf(next)
              : List.of("&amp;", "&lt;", "&gt;", "&quot;").get(special));
    }
    body.append("</").append(tag).append(">\n");
  }

  /** Adds markup that holds nothing of a user's. */
  void markup(String html) {
    body.append(html);
  }

  @Override
  public String toString() {
    String more = leftOut == 0 ? "" : "<p>" + leftOut + " more did not fit on this page.</p>";
    return "<!DOCTYPE html>\n"
        + "<html lang=\"en\"><head><meta charset=\"utf-8\"><title>lockfree</title>\n"
        + "<style>"
        + STYLE
        + "</style></head><body>\n"
        + body
        + more
        + "</body></html>\n";
  }
}
