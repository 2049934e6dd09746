package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.search.Schedule;
import dev.lockfree.verify.explore.worker.Worker;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.ScenarioCodec;
import dev.lockfree.verify.subject.BadSubjectException;
import dev.lockfree.verify.subject.Subject;
import java.util.EnumSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A replay token: {@code 3}, the version; a letter for the memory model and the requirements; two
 * characters for the clock, the timeouts and the details; the scenario, unless it is a program's; a
 * dash; the schedule; a dash; and two characters that catch a mistyped token.
 *
 * <p>Version 2 has the same form, and counts the steps of {@linkplain Settings#coarseWaits coarser
 * waits}. Version 1 lacks the two characters, and counts steps differently, so only its scenario is
 * used.
 */
record ReplayToken(
    int version,
    Settings settings,
    Set<Detail> details,
    @Nullable Scenario scenario,
    Schedule schedule) {
  static final int VERSION = 3;

  private static final String FORM =
      "((?:1([a-p])|[23]([a-p])([0-9a-z]{2}))([0-9a-z.]*)-([0-9a-z.]*)-)([0-9a-z]{2})";
  private static final int RADIX = 36;

  static ReplayToken of(
      Worker worker, Settings settings, @Nullable Scenario scenario, Schedule schedule) {
    return new ReplayToken(
        settings.coarseWaits() ? 2 : VERSION,
        settings,
        Set.copyOf(worker.precision().details()),
        scenario,
        schedule);
  }

  /** The same token, for a user who has named their packages. */
  ReplayToken owning(OwnPackages own) {
    return new ReplayToken(version, settings.owning(own), details, scenario, schedule);
  }

  /** Takes the subject, or null for a program. */
  String encode(@Nullable Subject subject) {
    char flags =
        (char)
            ('a'
                + 4 * settings.memory().ordinal()
                + (settings.lockFree() ? 2 : 0)
                + (settings.raceFree() ? 1 : 0));
    int more = (settings.ticking() ? 1 : 0) + (settings.anyTimeouts() ? 2 : 0);
    for (Detail detail : details) {
      more += 4 << detail.ordinal();
    }
    String calls =
        subject == null || scenario == null ? "" : ScenarioCodec.encode(subject, scenario);
    String text = "" + version + flags + twoDigits(more) + calls + "-" + schedule + "-";
    return text + checksum(text);
  }

  static ReplayToken decode(@Nullable Subject subject, String text) {
    Matcher parts = Pattern.compile(FORM).matcher(text);
    Schedule schedule =
        parts.matches() && checksum(parts.group(1)).equals(parts.group(7))
            ? Schedule.parse(parts.group(6))
            : null;
    if (schedule == null) {
      throw new BadSubjectException(
          text.matches("[4-9][a-p].*-.*")
              ? "the replay token is from a later version"
              : "the replay token is mistyped or cut off");
    } else if (parts.group(5).isEmpty() != (subject == null)) {
      throw new BadSubjectException(
          "the replay token does not fit: it is that of a "
              + (subject == null ? "class with operations" : "program"));
    }
    int version = text.charAt(0) - '0';
    boolean first = version == 1;
    int flags = parts.group(first ? 2 : 3).charAt(0) - 'a';
    int more = first ? 0 : Integer.parseInt(parts.group(4), RADIX);
    Set<Detail> details = EnumSet.allOf(Detail.class);
    details.removeIf(detail -> (more & (4 << detail.ordinal())) == 0);
    MemoryModel memory = MemoryModel.values()[flags / 4];
    Settings settings =
        new Settings(
            memory,
            (more & 1) != 0,
            (flags & 2) != 0,
            (flags & 1) != 0,
            (more & 2) != 0,
            subject == null,
            false,
            version == 2,
            OwnPackages.NOT_GIVEN);
    return new ReplayToken(
        version,
        settings,
        details,
        subject == null ? null : ScenarioCodec.decode(subject, parts.group(5)),
        schedule);
  }

  private static String checksum(String text) {
    return twoDigits(Math.floorMod(text.hashCode(), 1291));
  }

  private static String twoDigits(int number) {
    return Integer.toString(RADIX * RADIX + number, RADIX).substring(1);
  }
}
