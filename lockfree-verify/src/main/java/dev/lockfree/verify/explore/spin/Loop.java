package dev.lockfree.verify.explore.spin;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.schedule.Activity;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.explore.schedule.WriteJournal;
import dev.lockfree.verify.hooks.LiveVariables;
import dev.lockfree.verify.hooks.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One loop in one activation of its method. */
final class Loop extends LiveVariables {
  /**
   * A thread's state at the loop's head.
   *
   * @param events how many the thread had
   * @param position how many there were in all
   */
  record State(
      LiveVariables.Values live,
      Activity.Counts counts,
      WriteJournal.Mark writes,
      long arrivals,
      int events,
      int position) {}

  final Site site;
  long arrivals;
  @Nullable State previous;

  /** An older state, replaced at powers of two, which catches longer cycles (Brent). */
  @Nullable State checkpoint;

  /** For how many rounds the thread has seen no new value, and its count of events before those. */
  long idleRounds;

  int idleSince;
  int spins;
  List<Event> lastRound = List.of();

  /** The latest states in which only shared memory differed. */
  List<State> repeats = List.of();

  Loop(Site site, int events) {
    this.site = site;
    this.idleSince = events;
  }

  /** Asks the rewritten code for the live variables, on this arrival. */
  void ask() {
    collect(site);
  }

  State state(ControlledThread thread, EventLog log, long births) {
    return new State(
        values(),
        thread.activity.counts(),
        thread.journal.mark(births),
        arrivals,
        log.of(thread.id).size(),
        log.events().size());
  }
}
