package dev.lockfree.verify.explore.schedule;

import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * What a search has found that its executions must track. Each addition changes the steps that they
 * take, and with them the {@linkplain #version version}, so a systematic search starts again.
 */
public final class Precision {
  private final Set<Detail> details = EnumSet.noneOf(Detail.class);
  private final Set<Site> endlessLoops = new HashSet<>();
  private final Set<Slot> watched = new HashSet<>();

  /** For the sleeps of pollers, by site and thread, how many may end while others can run. */
  private final Map<Long, Integer> earlySleeps = new HashMap<>();

  private long version;

  public long version() {
    return version;
  }

  /** Notes a change that is kept elsewhere. */
  void changed() {
    version++;
  }

  private boolean changedIf(boolean changed) {
    version += changed ? 1 : 0;
    return changed;
  }

  public Set<Detail> details() {
    return Collections.unmodifiableSet(details);
  }

  public boolean has(Detail detail) {
    return details.contains(detail);
  }

  /** Returns whether it is new. */
  public boolean add(Detail detail) {
    return changedIf(details.add(detail));
  }

  public void addAll(Set<Detail> more) {
    changedIf(details.addAll(more));
  }

  /** Whether a loop that keeps counting is taken for a wait. */
  public boolean isEndless(Site loop) {
    return endlessLoops.contains(loop);
  }

  /** Returns whether it is new. */
  public boolean addEndless(Site loop) {
    return changedIf(endlessLoops.add(loop));
  }

  /** Gives each loop its full time again. */
  public void forgetEndlessLoops() {
    changedIf(!endlessLoops.isEmpty());
    endlessLoops.clear();
  }

  /** Whether an invariant was seen to read a field. */
  public boolean isWatched(Slot field) {
    return watched.contains(field);
  }

  public void watch(Slot field) {
    changedIf(watched.add(field));
  }

  /** Of a thread's sleeps at a site, how many from the first may end while others can run. */
  public int earlySleeps(Site site, int thread) {
    return earlySleeps.isEmpty()
        ? Integer.MAX_VALUE
        : earlySleeps.getOrDefault(key(site, thread), Integer.MAX_VALUE);
  }

  public void limitEarlySleeps(Site site, int thread, int limit) {
    if (changedIf(limit < earlySleeps(site, thread))) {
      earlySleeps.put(key(site, thread), limit);
    }
  }

  /** Lets every sleep end early again, as a schedule from another search may need. */
  public void forgetPollers() {
    changedIf(!earlySleeps.isEmpty());
    earlySleeps.clear();
  }

  private static long key(Site site, int thread) {
    return (long) site.id << 32 | thread;
  }
}
