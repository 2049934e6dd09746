package dev.lockfree.verify.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The steps of one execution, which may stop early.
 *
 * <p>As text it is a letter for a strand and a number of steps, again and again, as in {@code
 * a1b4c9}. A step that has a choice stands alone, followed by {@code x} and the choice.
 */
record Schedule(List<Run> runs) {
  private static final Pattern RUN = Pattern.compile("\\G([a-w])([1-9]\\d{0,6})(?:x(\\d{1,6}))?");

  /** Steps of one strand, all with the same choice. */
  record Run(int strand, int steps, int choice) {}

  static Schedule of(List<Event> events) {
    List<Run> runs = new ArrayList<>();
    for (Event event : events) {
      if (event.hurried) {
        continue;
      }
      Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
      if (last != null && last.strand == event.strand.id && last.choice == event.choice) {
        runs.set(runs.size() - 1, new Run(last.strand, last.steps + 1, last.choice));
      } else {
        runs.add(new Run(event.strand.id, 1, event.choice));
      }
    }
    return new Schedule(runs);
  }

  /** Returns null if the text is no schedule. */
  static @Nullable Schedule parse(String text) {
    List<Run> runs = new ArrayList<>();
    Matcher run = RUN.matcher(text);
    int end = 0;
    for (; run.find(); end = run.end()) {
      int choice = run.group(3) == null ? 0 : Integer.parseInt(run.group(3));
      runs.add(new Run(run.group(1).charAt(0) - 'a', Integer.parseInt(run.group(2)), choice));
    }
    return end == text.length() ? new Schedule(runs) : null;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (Run run : runs) {
      text.append((char) ('a' + run.strand))
          .append(run.steps)
          .append(run.choice == 0 ? "" : "x" + run.choice);
    }
    return text.toString();
  }
}
