package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Step;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The steps of one execution, which may stop early.
 *
 * <p>As text it is a letter for a thread and a number of steps, again and again, as in {@code
 * a1b4c9}. A thread past {@code w} is written as {@code z}, its number and a dot. Steps that have a
 * choice are followed by {@code x} and its code: twice the alternative, or twice the number of
 * writes back and one more if it fails spuriously.
 */
public record Schedule(List<Run> runs) {
  private static final int LETTERS = 23;
  private static final String RUN = "\\G(?:([a-w])|z(\\d{2,3})\\.)([1-9]\\d{0,6})(?:x(\\d{1,6}))?";

  /** Steps of one thread, all with the same choice. */
  public record Run(int thread, int steps, int code) {
    /** Returns the choice that this names, or null if the step has no such choice. */
    @Nullable Choice choiceFor(Enabled enabled, Step step) {
      if (code == 0) {
        return new Choice.Run(thread);
      }
      for (Choice choice : enabled.choices(step)) {
        if (codeOf(choice) == code) {
          return choice;
        }
      }
      return null;
    }
  }

  private static int codeOf(Choice choice) {
    return choice instanceof Choice.Branch branch
        ? 2 * branch.alternative()
        : 2 * choice.writesBack() + (choice instanceof Choice.FailSpuriously ? 1 : 0);
  }

  public static Schedule of(List<Event> events) {
    List<Run> runs = new ArrayList<>();
    for (Event event : events) {
      Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
      if (event.isSilent()) {
        continue;
      }
      int code = codeOf(event.choice());
      if (last != null && last.thread == event.thread() && last.code == code) {
        runs.set(runs.size() - 1, new Run(last.thread, last.steps + 1, code));
      } else {
        runs.add(new Run(event.thread(), 1, code));
      }
    }
    return new Schedule(runs);
  }

  /** Returns null if the text is no schedule. */
  public static @Nullable Schedule parse(String text) {
    List<Run> runs = new ArrayList<>();
    Matcher run = Pattern.compile(RUN).matcher(text);
    int end = 0;
    for (; run.find(); end = run.end()) {
      int thread =
          run.group(1) != null ? run.group(1).charAt(0) - 'a' : Integer.parseInt(run.group(2));
      runs.add(
          new Run(
              thread,
              Integer.parseInt(run.group(3)),
              run.group(4) == null ? 0 : Integer.parseInt(run.group(4))));
    }
    return end == text.length() ? new Schedule(runs) : null;
  }

  /** The same without any step of some threads. */
  public Schedule without(Collection<Integer> threads) {
    return new Schedule(runs.stream().filter(run -> !threads.contains(run.thread)).toList());
  }

  /**
   * Schedules that lack the switch to one run: it joins its thread's previous or next, or is
   * dropped.
   */
  public List<Schedule> simplifications(int index) {
    List<Schedule> all = new ArrayList<>();
    Run run = runs.get(index);
    List<Run> rest = new ArrayList<>(runs);
    rest.remove(index);
    int before = index - 1;
    while (before >= 0 && rest.get(before).thread != run.thread) {
      before--;
    }
    int after = index;
    while (after < rest.size() && rest.get(after).thread != run.thread) {
      after++;
    }
    for (int place : new int[] {before < 0 ? index : before + 1, after}) {
      if (place != index || run.code != 0) {
        List<Run> moved = new ArrayList<>(rest);
        moved.add(place, place == index ? new Run(run.thread, run.steps, 0) : run);
        all.add(new Schedule(moved));
      }
    }
    all.add(new Schedule(rest));
    return all;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (Run run : runs) {
      if (run.thread < LETTERS) {
        text.append((char) ('a' + run.thread));
      } else {
        text.append('z').append(run.thread).append('.');
      }
      text.append(run.steps);
      if (run.code != 0) {
        text.append('x').append(run.code);
      }
    }
    return text.toString();
  }
}
