package dev.lockfree.verify.explore.event;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.memory.Fence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a thread asks to do next.
 *
 * @param operand for an access, the value to write or add; otherwise see {@link Type}
 * @param transition for a {@link SyncSlot}, what is done to it; otherwise null
 * @param waiting how the thread waits while the transition is not allowed, or sleeps
 * @param idleRounds for how many rounds of {@code loop} the thread has seen no new value
 * @param stack where the thread is, innermost first, if the execution is being traced; otherwise at
 *     most the frame for which the JDK takes the step
 */
public record Step(
    int thread,
    Type type,
    Site site,
    @Nullable Location location,
    Access access,
    @Nullable Object expected,
    @Nullable Object operand,
    @Nullable Transition transition,
    @Nullable Wait waiting,
    int idleRounds,
    Site loop,
    List<StackTraceElement> stack) {

  /** The kinds of step. All but the first two only mark a moment. */
  public enum Type {
    ACCESS,
    /** Its operand is the fence. */
    FENCE,
    /** Its operand is the thread's number among a scenario's parallel ones, from 1, or else 0. */
    START,
    /** A call begins. If that can be observed, its operand is what it conflicts with. */
    BEGIN,
    /** A call returns, with an operand as when it began. */
    END,
    /** A loop that was getting nowhere goes round again. Its operand is the latest round. */
    RESUME,
    /** A sleep ends. Its operand is the length, in nanoseconds. */
    WAKE,
    /** A wait is about to block. As a second alternative it ends for no reason. */
    SPURIOUS_WAKE_UP,
    /** A notification picks a waiter, or races with an interrupt. Its operand counts the ways. */
    NOTIFY
  }

  public Location at() {
    return requireNonNull(location);
  }

  public @Nullable Fence fence() {
    return type == Type.FENCE ? (Fence) operand : null;
  }

  /** How many ways a step that is no access may go. */
  public int alternatives() {
    return type == Type.NOTIFY
        ? (Integer) requireNonNull(operand)
        : type == Type.SPURIOUS_WAKE_UP ? 2 : 1;
  }

  /** What it conflicts with, or null if it commutes with everything. */
  public Location.@Nullable Conflicts conflicts() {
    return location != null
        ? location.conflicts
        : operand instanceof Location.Conflicts observed ? observed : null;
  }

  /** Whether it cannot be taken while its transition is not allowed and others can run. */
  public boolean blocks() {
    return type == Type.ACCESS && waiting != null && !waiting.mayExpireEarly();
  }

  public boolean mayRead() {
    return type == Type.ACCESS && access.kind() != Access.Kind.SET;
  }

  public boolean isAtomic() {
    return mayRead() && access.kind() != Access.Kind.GET;
  }

  /** Whether it would write, were it to find this value. */
  public boolean wouldWrite(@Nullable Object found) {
    if (transition == null || access.kind() == Access.Kind.SET) {
      return access.writes(at().slot, found, expected);
    }
    return transition.allows(found) && !at().slot.same(found, transition.apply(found));
  }

  @Nullable Object written(@Nullable Object found) {
    return transition == null ? access.apply(found, operand) : transition.apply(found);
  }

  /** Whether its transition is allowed just now. */
  public boolean isAllowed() {
    return type != Type.WAKE && (transition == null || transition.allows(at().value()));
  }

  /** Whether it can be taken with no time passing, as far as its own wait goes. */
  public boolean isReady() {
    return waiting == null || isAllowed() || waiting.isInterrupted();
  }

  /** Whether its variable is one that the JDK's concurrent classes race on by design. */
  public boolean isInsideConcurrentJdk() {
    return isInsideConcurrentJdk(at().slot, site);
  }

  /** The same, of a step that is yet to be made. */
  public static boolean isInsideConcurrentJdk(Slot slot, Site site) {
    String owner = slot.declaringClass().isEmpty() ? site.className : slot.declaringClass();
    // An atomic's value belongs to its user.
    return owner.startsWith("java.util.concurrent.")
        && !owner.startsWith("java.util.concurrent.atomic.Atomic");
  }
}
