package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a schedule. */
public final class ScheduleReplay implements Strategy {
  private final List<Schedule.Run> runs;
  private final boolean lenient;
  private final @Nullable Strategy afterwards;
  private int run;
  private int done;
  private boolean diverged;

  private ScheduleReplay(Schedule schedule, boolean lenient, @Nullable Strategy afterwards) {
    this.runs = schedule.runs();
    this.lenient = lenient;
    this.afterwards = afterwards;
  }

  /** Ends the execution where the schedule ends, or where the code cannot follow it. */
  public static ScheduleReplay exactly(Schedule schedule) {
    return new ScheduleReplay(schedule, false, null);
  }

  /** Follows a schedule exactly, and leaves the choices after its end to another strategy. */
  public static ScheduleReplay before(Schedule schedule, Strategy afterwards) {
    return new ScheduleReplay(schedule, false, afterwards);
  }

  /** Skips what the code cannot follow, and goes on in the default order after the end. */
  public static ScheduleReplay roughly(Schedule schedule) {
    return new ScheduleReplay(schedule, true, new DefaultOrder());
  }

  @Override
  public void begin(Settings settings, long precision) {
    run = 0;
    done = 0;
    diverged = false;
    if (afterwards != null) {
      afterwards.begin(settings, precision);
    }
  }

  @Override
  public @Nullable Choice pick(Enabled enabled) {
    for (; run < runs.size(); run++, done = 0) {
      Schedule.Run next = runs.get(run);
      if (done == next.steps()) {
        continue;
      }
      int index = enabled.indexOf(next.thread());
      // Another round of a loop is always possible, even if it is known to be useless.
      Choice choice =
          index < 0 || (lenient && enabled.isFutile(index))
              ? null
              : next.choiceFor(enabled, enabled.step(index));
      if (choice != null) {
        done++;
        return choice;
      }
      diverged = true;
      if (!lenient) {
        return null;
      }
    }
    return afterwards == null ? null : afterwards.pick(enabled);
  }

  /** Whether the code could take every step that it came to. */
  public boolean hasFollowed() {
    return !diverged;
  }
}
