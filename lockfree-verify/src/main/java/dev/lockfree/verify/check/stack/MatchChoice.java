package dev.lockfree.verify.check.stack;

import dev.lockfree.verify.check.stack.Pile.Fork;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a {@link StackMatching} has chosen, last first. */
sealed interface MatchChoice {
  @Nullable MatchChoice previous();

  /** A pop undoes a push. */
  record Pair(int pop, int push, @Nullable MatchChoice previous) implements MatchChoice {}

  /** Two pasts led to the sides of a fork. The first holds unless a later choice says otherwise. */
  record Join(Fork fork, @Nullable MatchChoice previous, @Nullable MatchChoice second)
      implements MatchChoice {}

  /** A pop went down the second side of a fork. */
  record SecondSide(Fork fork, @Nullable MatchChoice previous) implements MatchChoice {}

  /** Notes for each pop that was matched its push, both by index. */
  static void collect(@Nullable MatchChoice last, int[] pushOf) {
    Set<Fork> second = new HashSet<>();
    for (MatchChoice at = last; at != null; ) {
      if (at instanceof Pair pair) {
        pushOf[pair.pop] = pair.push;
      } else if (at instanceof SecondSide side) {
        second.add(side.fork);
      }
      at = at instanceof Join join && second.contains(join.fork) ? join.second : at.previous();
    }
  }
}
