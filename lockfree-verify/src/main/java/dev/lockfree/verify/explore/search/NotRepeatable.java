package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.hooks.Site;

/** The code did not do the same under the same schedule. */
public final class NotRepeatable extends RuntimeException {
  NotRepeatable(Site site) {
    super(
        "it did not do the same under the same schedule, near "
            + site
            + ": it depends on state that the explorer cannot see",
        null,
        false,
        false);
  }
}
