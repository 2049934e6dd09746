package dev.lockfree.verify.explore.event;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.memory.Fence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a thread asks to do next.
 *
 * @param transition for a {@link Control} variable, what is done to it; otherwise null
 * @param blocks whether the thread waits while the transition is not allowed
 * @param round for how many rounds of a loop the thread has learnt nothing
 * @param stack where the thread is, innermost first, if the execution is being traced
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
    boolean blocks,
    int round,
    List<StackTraceElement> stack) {

  /** The kinds of step. All but the first two only mark a moment. */
  public enum Type {
    ACCESS,
    /** Its operand is the fence. */
    FENCE,
    START,
    /** A call begins. */
    BEGIN,
    /** A call returns. */
    END,
    /** A loop that was getting nowhere goes round again. */
    RESUME,
    /** A sleep ends. */
    WAKE,
    /**
     * One of several things may happen. Its operand says how many, or is true if a wait may end for
     * no reason.
     */
    CHOICE
  }

  /** An atomic change to the state of a lock or a thread. */
  public interface Transition {
    boolean allows(@Nullable Object state);

    @Nullable Object apply(@Nullable Object state);

    /** What a trace calls it, such as "lock"; empty if a reader need not see it. */
    String verb();
  }

  public Location at() {
    return requireNonNull(location);
  }

  public @Nullable Fence fence() {
    return type == Type.FENCE ? (Fence) operand : null;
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
}
