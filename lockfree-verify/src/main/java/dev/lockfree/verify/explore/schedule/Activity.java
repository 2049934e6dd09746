package dev.lockfree.verify.explore.schedule;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.hooks.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts what one thread does, so that a loop that gets nowhere can be told from one that works.
 */
public final class Activity {
  /** Past so many idle rounds, a loop's reads of the same values are no longer steps. */
  public static final int RECORDED_ROUNDS = 4096;

  private static final Site NO_LOOP = Site.synthetic("loop");

  /**
   * The counters at one moment.
   *
   * @param accesses to memory that other threads could change
   * @param newValues how many of those found a variable or a value that the thread had not seen
   * @param hiddenChanges to its state that are not in memory, such as drawing a random number
   */
  public record Counts(
      long accesses, long newValues, long hiddenChanges, long clockReads, long sleeps) {}

  private long accesses;
  private long newValues;
  private long hiddenChanges;
  private long clockReads;
  private long sleeps;
  private int idleSleeps;
  private int idleRounds;
  private Site idleLoop = NO_LOOP;
  private int loopArrivals;
  private List<Integer> repeats = List.of();

  public Counts counts() {
    return new Counts(accesses, newValues, hiddenChanges, clockReads, sleeps);
  }

  void beginCall() {
    idleRounds = 0;
    loopArrivals = 0;
  }

  /** Takes a step of the thread's, and its previous access to the same variable. */
  void took(Event event, @Nullable Event before) {
    if (event.isOfState()) {
      accesses++;
      if (before == null || (event.reads() && !event.at().slot.same(before.seen(), event.found))) {
        newValues++;
        idleRounds = 0;
        idleSleeps = 0;
      }
    }
  }

  /** It has accessed memory that other threads could change, with no step. */
  public void accessed() {
    accesses++;
  }

  public void changedUnseen() {
    hiddenChanges++;
  }

  public void readClock() {
    clockReads++;
  }

  /** Counts a sleep, and returns how many there have been in all, or else since a new value. */
  public int slept(boolean inAll) {
    sleeps++;
    idleSleeps++;
    return inAll ? (int) sleeps : idleSleeps;
  }

  /** Counts an arrival at any loop's head, and returns how many there have been in this call. */
  public int arrived() {
    return ++loopArrivals;
  }

  /** For how many rounds of {@link #idleLoop} it has seen no new value. */
  public int idleRounds() {
    return idleRounds;
  }

  public Site idleLoop() {
    return idleLoop;
  }

  public void idled(long rounds, Site loop) {
    if (rounds > idleRounds) {
      idleRounds = (int) rounds;
      idleLoop = loop;
    }
  }

  /** How many events it had at each of its latest returns to the same private state of one loop. */
  public List<Integer> repeats() {
    return repeats;
  }

  public void repeats(List<Integer> latest) {
    repeats = latest;
  }
}
