package dev.lockfree.verify.explore.event;

import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects what a search takes for granted, at the places where the subject meets it. */
public final class Assumptions {
  /** A site in the JDK has many callers. So many of its first meetings look for theirs. */
  private static final int FIRST_CALLERS = 8;

  private static final int[] NONE = {};

  /**
   * One meeting.
   *
   * @param trusted the name of the class that was trusted, or empty
   * @param stack holds the frames of the thread that met it, if that was the running one
   */
  public record Met(Assumption.Kind kind, Site site, String trusted, @Nullable Throwable stack) {}

  /** By kind and by site, how often it was met. */
  private final int[][] counts = new int[Assumption.Kind.values().length][];

  private final List<Met> met = new ArrayList<>();
  private long bounds;

  public Assumptions() {
    Arrays.fill(counts, NONE);
  }

  /** The running thread meets an assumption. */
  public void assume(Assumption.Kind kind, Site site) {
    if (isWorthKeeping(kind, site)) {
      met.add(new Met(kind, site, "", new Throwable()));
    }
  }

  /** A thread that may not be the running one meets an assumption. */
  public void assumeAt(Assumption.Kind kind, Site site) {
    if (isWorthKeeping(kind, site)) {
      met.add(new Met(kind, site, "", null));
    }
  }

  /** The running thread uses a class of the JDK's whose code is not followed. */
  public void trust(String className, Site site) {
    if (isWorthKeeping(Assumption.Kind.TRUSTED_CLASS, site)) {
      met.add(new Met(Assumption.Kind.TRUSTED_CLASS, site, className, new Throwable()));
    }
  }

  /** Takes over a meeting that was kept for later. */
  public void add(Met meeting) {
    if (isWorthKeeping(meeting.kind, meeting.site)) {
      met.add(meeting);
    }
  }

  private boolean isWorthKeeping(Assumption.Kind kind, Site site) {
    bounds += kind.isBound() ? 1 : 0;
    int[] bySite = counts[kind.ordinal()];
    if (site.id >= bySite.length) {
      bySite = counts[kind.ordinal()] = Arrays.copyOf(bySite, 2 * site.id + 1);
    }
    int count = bySite[site.id] = Math.min(Integer.MAX_VALUE - 1, bySite[site.id] + 1);
    boolean hasManyCallers = site.isJdk || site.isSynthetic();
    return count == 1
        || (hasManyCallers && (count <= FIRST_CALLERS || Integer.bitCount(count) == 1));
  }

  /** Drops a kind that may no longer hold. */
  public void forget(Assumption.Kind kind) {
    met.removeIf(meeting -> meeting.kind == kind);
    counts[kind.ordinal()] = NONE;
  }

  /** How often schedules have been left out so far. */
  public long bounds() {
    return bounds;
  }

  /** In the order in which they were met. */
  public List<Met> met() {
    return Collections.unmodifiableList(met);
  }
}
