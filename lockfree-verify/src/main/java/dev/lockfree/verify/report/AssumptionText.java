package dev.lockfree.verify.report;

import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Puts a verdict's assumptions into words. */
final class AssumptionText {
  private AssumptionText() {}

  /** One paragraph, with each assumption's first place; empty if there is none. */
  static String text(List<Assumption> assumptions) {
    Map<String, List<Assumption>> byPhrase = new LinkedHashMap<>();
    List<String> trusted = new ArrayList<>();
    for (Assumption assumption : assumptions) {
      boolean named = !assumption.trusted().isEmpty();
      if (named && !trusted.contains(assumption.trusted())) {
        trusted.add(assumption.trusted());
      }
      byPhrase
          .computeIfAbsent(named ? "" : assumption.phrase(), unused -> new ArrayList<>())
          .add(assumption);
    }
    StringJoiner line = new StringJoiner("; ", "Assumed: ", ".").setEmptyValue("");
    byPhrase.forEach(
        (phrase, places) ->
            line.add(
                (phrase.isEmpty() ? classes(trusted, places.get(0)) : phrase) + facts(places)));
    return line.length() == 0 ? "" : Text.wrap("  ", line.toString());
  }

  private static String classes(List<String> names, Assumption first) {
    String others = names.size() == 1 ? "" : " and " + (names.size() - 1) + " more";
    return new Assumption(first.kind(), "", first.trusted() + others, "").phrase();
  }

  private static String facts(List<Assumption> places) {
    Assumption first = places.get(0);
    StringJoiner facts = new StringJoiner(", ", " (", ")").setEmptyValue("");
    if (!first.place().isEmpty()) {
      facts.add(first.place() + (places.size() > 1 ? " +" + (places.size() - 1) : ""));
    }
    if (!first.option().isEmpty()) {
      facts.add("unless " + first.option());
    }
    return facts.toString();
  }

  /** A line for each place. */
  static void draw(Page page, List<Assumption> assumptions) {
    for (Assumption assumption : assumptions) {
      page.paragraph("Assumed: " + assumption.phrase() + facts(List.of(assumption)) + ".");
    }
  }
}
