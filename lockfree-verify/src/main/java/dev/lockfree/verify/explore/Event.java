package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.instrument.Access;
import dev.lockfree.verify.instrument.Site;
import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.Mode;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One step of a strand: first a request, and once it is performed a record. */
final class Event {
  /** What kind of step it is. All but {@code ACCESS} and {@code FENCE} only mark a moment. */
  enum Type {
    ACCESS,
    FENCE,
    START,
    BEGIN,
    END,
    /** A strand that was found spinning goes round again. */
    RESUME,
    /** {@code notify} picks a waiter. */
    CHOICE
  }

  final Strand strand;
  final Type type;
  final Site site;

  // The request.
  @Nullable Location location;
  Access access = Access.READ;
  @Nullable Object expected;
  @Nullable Object operand;
  @Nullable Fence fence;
  int alternatives = 1;

  /** If not null, the strand is blocked until the location's value passes. */
  @Nullable Predicate<@Nullable Object> guard;

  /** Whether it repeats a step of a loop that is run through without choices. */
  boolean hurried;

  /** How often such a loop has been let off to read a stale value here. */
  int staleRounds;

  /**
   * The strategy's decision. Half of it is how many writes back from the latest it reads or lands,
   * or which waiter it picks. An odd one makes a weak compare-and-set fail.
   */
  int choice;

  DepthFirst.@Nullable Node node;

  // The record. The index counts the strand's events from 1, and the position everybody's from 0.
  int index;
  int position;
  boolean reads;
  boolean writes;
  @Nullable Event source;

  /** The value that it read or, if it only wrote, replaced. */
  @Nullable Object found;

  @Nullable Object written;

  /** A write's place in its location's order, from 1. */
  int rank;

  /** The other strands' events that it depends on. */
  int[] causes = Clocks.NONE;

  /** The first and the last read that gave the reference through which it was made. */
  @Nullable Event firstAddress;

  @Nullable Event lastAddress;

  /** Where the user's code is, if that is not the site. */
  @Nullable String place;

  Event(Strand strand, Type type, Site site) {
    this.strand = strand;
    this.type = type;
    this.site = site;
  }

  Location at() {
    return requireNonNull(location);
  }

  boolean mayRead() {
    return type == Type.ACCESS && access.kind() != Access.Kind.SET;
  }

  boolean isAtomic() {
    return mayRead() && access.kind() != Access.Kind.GET;
  }

  boolean wouldWrite(@Nullable Object value) {
    return access.kind().compares()
        ? at().slot.same(value, expected)
        : access.kind() != Access.Kind.GET;
  }

  boolean failsSpuriously() {
    return choice % 2 == 1;
  }

  boolean isPlain() {
    return (reads ? access.read() : access.write()) == Mode.PLAIN;
  }

  int sourceRank() {
    return source == null ? 0 : source.rank;
  }

  boolean isBlocked() {
    return guard != null && !guard.test(at().value());
  }

  /** Whether it is among the causes of {@code later}, which may still be a request. */
  boolean causes(Strand later) {
    return strand == later || Clocks.has(later.causes, this);
  }
}
