package dev.lockfree.verify.catalog;

import java.util.List;
import java.util.stream.Stream;

/** More subjects of core, for the paths that the catalog's never reach. */
public final class Variants {
  public static final List<Class<?>> LOCK_FREE =
      List.of(
          QueueVariants.Segments.class,
          QueueVariants.Stamped.class,
          QueueVariants.Ring.class,
          QueueVariants.BoundedWithGaps.class,
          QueueVariants.Filled.class,
          QueueVariants.DiscardingSegments.class,
          QueueVariants.DiscardingList.class,
          QueueVariants.SizedSegments.class,
          QueueVariants.SizedList.class,
          QueueVariants.BacklogBegins.class,
          QueueVariants.BacklogEnds.class,
          QueueVariants.HighSlots.class,
          QueueVariants.MailboxBacklogEnds.class,
          QueueVariants.NoBacklog.class,
          DrainVariants.AfterDrains.class,
          DrainVariants.RefusingMpsc.class,
          DrainVariants.RefusingMailbox.class,
          DrainVariants.RefusingParking.class,
          Pairs.TwoTreiberStacks.class,
          Pairs.TwoStampedStacks.class,
          Pairs.TwoRefCountedStacks.class,
          Pairs.TwoSegmentQueues.class,
          Pairs.TwoLists.class,
          Pairs.TwoStampedQueues.class,
          Pairs.TwoRefCountedQueues.class,
          Pairs.TwoCells.class);

  public static final List<Class<?>> BLOCKING =
      List.of(
          QueueVariants.ParkingBounded.class,
          QueueVariants.ParkingMpsc.class,
          QueueVariants.ParkingSpsc.class);

  private Variants() {}

  /** Returns the catalog's subject of this name, or else the variant whose simple name it is. */
  public static Class<?> find(String name) {
    return Stream.concat(
            Catalog.find(name).<Class<?>>map(Catalog.Entry::type).stream(),
            Stream.concat(LOCK_FREE.stream(), BLOCKING.stream())
                .filter(type -> type.getSimpleName().equals(name)))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no such subject: " + name));
  }
}
