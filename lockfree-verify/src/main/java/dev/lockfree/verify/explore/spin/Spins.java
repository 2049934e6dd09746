package dev.lockfree.verify.explore.spin;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.heap.RecordedMemory;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.explore.schedule.Scheduler;
import dev.lockfree.verify.explore.schedule.Steps;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.schedule.Timeouts;
import dev.lockfree.verify.explore.visibility.WeakMemory;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Assumption;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes the step of going round a loop again, and says when that could be of any use. */
public final class Spins {
  private final ThreadTable threads;
  private final Steps steps;
  private final Scheduler scheduler;
  private final Timeouts timeouts;
  private final EventLog log;
  private final @Nullable WeakMemory weak;
  private final Assumptions assumptions;

  public Spins(
      RecordedMemory.Stepping stepping,
      Timeouts timeouts,
      EventLog log,
      @Nullable WeakMemory weak,
      Assumptions assumptions) {
    this.threads = stepping.threads();
    this.steps = stepping.steps();
    this.scheduler = stepping.scheduler();
    this.timeouts = timeouts;
    this.log = log;
    this.weak = weak;
    this.assumptions = assumptions;
  }

  /** After a round that left everything as it was, waits until another could go differently. */
  void spin(List<Event> events, Site loop, int spins) {
    if (loop.omitsBackOff()) {
      assumptions.assume(Assumption.Kind.BACK_OFF, loop);
    }
    LoopRound.Kind kind = wasVisible(events) ? LoopRound.Kind.VISIBLE : LoopRound.Kind.REDUNDANT;
    resume(new LoopRound(events, loop, kind, true, spins, timeouts.idleExpiries()));
  }

  /**
   * After many rounds that saw nothing new, lets others run; with {@code waits}, until they act.
   */
  void offerTurn(List<Event> events, Site loop, boolean unchanged, boolean waits) {
    if (waits) {
      assumptions.assume(Assumption.Kind.ENDLESS_LOOP, loop);
    }
    LoopRound.Kind kind = unchanged ? LoopRound.Kind.COUNTING : LoopRound.Kind.BUSY;
    resume(new LoopRound(events, loop, kind, waits, 0, 0));
  }

  private void resume(LoopRound round) {
    ControlledThread self = threads.current();
    scheduler.take(
        steps.marker(Step.Type.RESUME, round.site(), round), () -> canResume(self, round));
  }

  private boolean canResume(ControlledThread spinner, LoopRound round) {
    if (!round.waits()) {
      return !threads.isFinished();
    } else if (couldDiffer(round.events())) {
      return true;
    }
    for (ControlledThread other : threads.all()) {
      Step step = other.pendingStep();
      if (other != spinner && step != null && mayRelease(round.events(), step)) {
        return true;
      }
    }
    return false;
  }

  private boolean wasVisible(List<Event> events) {
    for (Event write : events) {
      if (!write.isOfState() || !write.changes()) {
        continue;
      } else if (weak != null && !write.at().isSync()) {
        return true; // It can still be read.
      }
      int last = requireNonNull(write.at().latestOf(write.thread())).position;
      for (Event other : log.events().subList(write.position, last)) {
        if (other.thread() != write.thread() && other.step.location() == write.at()) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether some events leave memory as they found it. */
  static boolean changeNothing(List<Event> events) {
    Map<Location, Event[]> writes = null;
    for (Event event : events) {
      if (event.writes && event.isOfState()) {
        writes = writes == null ? new IdentityHashMap<>(4) : writes;
        writes.putIfAbsent(event.at(), new Event[] {event, event});
        requireNonNull(writes.get(event.at()))[1] = event;
      }
    }
    for (Event[] ends : writes == null ? List.<Event[]>of() : writes.values()) {
      if (!ends[0].at().slot.same(ends[0].found, ends[1].written)) {
        return false;
      }
    }
    return true;
  }

  /** Whether another round could go differently. */
  private boolean couldDiffer(List<Event> events) {
    boolean mayHoist = weak != null && synchronizesWithNothing(events);
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(i);
      if (event.failsSpuriously() || (!event.isAccess() && event.deviates())) {
        return true;
      } else if (!event.isOfState()) {
        continue;
      }
      Location location = event.at();
      Event earlier = lastWrite(events, location, i);
      Object next = earlier == null ? location.value() : earlier.written;
      if (event.reads()
          && !location.slot.same(event.found, next)
          && !(mayHoist && requireNonNull(weak).mayBeHoisted(event))) {
        return true;
      } else if (event == lastWrite(events, location, events.size())
          && !location.slot.same(event.written, location.value())) {
        return true;
      }
    }
    return false;
  }

  private static @Nullable Event lastWrite(List<Event> events, Location location, int before) {
    for (int i = before - 1; i >= 0; i--) {
      if (events.get(i).writes && events.get(i).at() == location) {
        return events.get(i);
      }
    }
    return null;
  }

  /** Whether another round would acquire nothing, so that a plain read may stay stale for ever. */
  private static boolean synchronizesWithNothing(List<Event> events) {
    for (Event event : events) {
      boolean synchronizes = event.reads() && !event.isPlain() && event.isOfState();
      Event latest = synchronizes ? event.at().write(event.at().lastRank()) : null;
      boolean fence = event.step.fence() != null && !event.site().method.equals("<init>");
      if (fence
          || (latest != null && latest != event.source && latest.thread() != event.thread())) {
        return false;
      }
    }
    return true;
  }

  /** Whether a value that a round writes for a moment could let a stuck thread go on. */
  private static boolean mayRelease(List<Event> events, Step stuck) {
    LoopRound spin = LoopRound.before(stuck);
    for (Event write : events) {
      if (!write.writes
          || !write.isOfState()
          || write.at().slot.same(write.written, write.at().value())) {
        continue;
      } else if (stuck.location() == write.at()
          && !stuck.isAllowed()
          && requireNonNull(stuck.transition()).allows(write.written)) {
        return true;
      }
      boolean looks = false;
      boolean toggles = false;
      for (Event theirs : spin == null ? List.<Event>of() : spin.events()) {
        looks |= theirs.step.location() == write.at();
        toggles |= theirs.step.location() == write.at() && theirs.changes();
      }
      // One that toggles the variable too is merely taking turns at the same lock.
      if (looks && !toggles) {
        return true;
      }
    }
    return false;
  }
}
