package dev.lockfree.verify.explore.event;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.memory.Mode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A step that has been taken. */
public final class Event {

  public final Step step;

  /** Its number among its thread's events, from 1, and among everybody's, from 0. */
  public final int index;

  public final int position;

  /** Null if no strategy was asked, since nobody else could notice it. */
  private final @Nullable Choice choice;

  public final boolean writes;

  /** The write that it read, or null for the initial value. */
  public final @Nullable Event source;

  /** The value that it read or, if it only wrote, replaced. */
  public final @Nullable Object found;

  public final @Nullable Object written;

  /** The other threads' events that it depends on, as a {@link VectorClock}. */
  public final int[] causes;

  /** The earlier events that could as well have come after it. */
  public final List<Event> races;

  /** Of a write, its place in coherence order. Its {@link Location} keeps this. */
  int rank;

  Event(
      Step step,
      int index,
      int position,
      @Nullable Choice choice,
      boolean writes,
      @Nullable Event source,
      @Nullable Object found,
      int[] causes,
      List<Event> races) {
    this.step = step;
    this.index = index;
    this.position = position;
    this.choice = choice;
    this.writes = writes;
    this.source = source;
    this.found = found;
    this.written = writes ? step.written(found) : null;
    this.causes = causes;
    this.races = races;
  }

  public int thread() {
    return step.thread();
  }

  public Step.Type type() {
    return step.type();
  }

  public Site site() {
    return step.site();
  }

  public Location at() {
    return step.at();
  }

  public boolean isAccess() {
    return step.type() == Step.Type.ACCESS;
  }

  public boolean reads() {
    return step.mayRead();
  }

  /** Whether it was taken with no choice and no switch. */
  public boolean isSilent() {
    return choice == null;
  }

  /** The strategy's decision. It must not be silent. */
  public Choice choice() {
    return requireNonNull(choice);
  }

  /** Whether it did another thing than the plainest. */
  public boolean deviates() {
    return choice != null && !(choice instanceof Choice.Run);
  }

  /** Whether another event is at the same place, and made the same choice. */
  public boolean isLike(Event other) {
    return site() == other.site()
        && ((choice == null || other.choice == null)
            ? choice == other.choice
            : choice.isLike(other.choice));
  }

  public boolean failsSpuriously() {
    return choice instanceof Choice.FailSpuriously;
  }

  /** Whether it writes what is, for now, the latest value of its variable. */
  public boolean writesLatest() {
    return writes && !deviates();
  }

  /** Whether it is an access to the program's state, of which the clock is no part. */
  public boolean isOfState() {
    return isAccess() && at().slot != SyncSlot.CLOCK;
  }

  /** The mode of its read, if it has one, or else of its write. */
  public Mode mode() {
    return reads() ? step.access().read() : step.access().write();
  }

  public boolean isPlain() {
    return mode() == Mode.PLAIN;
  }

  /** Whether it leaves its variable with another value than it found. */
  public boolean changes() {
    return writes && !at().slot.same(found, written);
  }

  /** The value of a {@code long} or a {@code double} whose two halves were read apart. */
  public Object withHighHalfOf(Event high) {
    long mask = 0xFFFFFFFFL;
    return at().slot
        .fromBits(
            (Slot.toBits(requireNonNull(high.found)) & ~mask)
                | (Slot.toBits(requireNonNull(found)) & mask));
  }

  /** The value that its thread now knows the variable to have. */
  public @Nullable Object seen() {
    return writes ? written : found;
  }
}
