package dev.lockfree.verify.check.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The calls that a configuration has taken, last first. Configurations share their common past.
 *
 * @param call the call's index in the history
 * @param position when it took effect, where the sweep knows that
 */
public record Trail(int call, int position, @Nullable Trail previous) {

  public Trail(int call, @Nullable Trail previous) {
    this(call, 0, previous);
  }

  /** Returns the entries, first first. */
  public static List<Trail> entries(@Nullable Trail last) {
    List<Trail> entries = new ArrayList<>();
    for (Trail each = last; each != null; each = each.previous) {
      entries.add(each);
    }
    Collections.reverse(entries);
    return entries;
  }

  /** Returns the calls, first first. */
  public static int[] calls(@Nullable Trail last) {
    return entries(last).stream().mapToInt(entry -> entry.call).toArray();
  }
}
