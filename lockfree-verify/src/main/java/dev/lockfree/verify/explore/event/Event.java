package dev.lockfree.verify.explore.event;

import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.memory.Mode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A step that has been taken. */
public final class Event {
  /** The choice of an event that no strategy was asked about, since nobody else could notice it. */
  public static final int SILENT = -1;

  public final Step step;

  /** Its number among its thread's events, from 1, and among everybody's, from 0. */
  public final int index;

  public final int position;

  /**
   * The strategy's decision. Half of it is how many writes back from the latest it reads or lands,
   * or which alternative it picks. An odd one makes a weak compare-and-set fail.
   */
  public final int choice;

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
      int choice,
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

  public boolean isSilent() {
    return choice == SILENT;
  }

  public boolean failsSpuriously() {
    return choice % 2 == 1;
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

  /** The value that its thread now knows the variable to have. */
  public @Nullable Object seen() {
    return writes ? written : found;
  }
}
