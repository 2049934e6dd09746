package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Variable;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Notes what static initialisers read and write while they run once for all executions, and from
 * that finds those that must run again in each.
 */
public final class InitializerLog {
  /** One that makes more accesses is repeated only if it cannot be run otherwise. */
  private static final int MAX_REPEATED_ACCESSES = 5000;

  private final Heap heap;
  private final Termination termination;
  private final Assumptions assumptions;
  private final List<Initialization> running = new ArrayList<>(0);
  private final List<Initialization> toRepeat = new ArrayList<>(0);

  public InitializerLog(Heap heap, Termination termination, Assumptions assumptions) {
    this.heap = heap;
    this.termination = termination;
    this.assumptions = assumptions;
  }

  /** Those that are running, the outermost first. The caller must not change the list. */
  public List<Initialization> running() {
    return running;
  }

  public Initialization innermost() {
    return running.get(running.size() - 1);
  }

  public void push(Initialization state) {
    state.status = Initialization.Status.RUNNING;
    state.left = null;
    running.add(state);
  }

  public Initialization pop() {
    Initialization state = running.remove(running.size() - 1);
    state.status = state.initializer == null ? Initialization.Status.DONE : state.status;
    state.left = new ArrayList<>();
    for (Variable written : state.writes.variables()) {
      state.left.add(written.get());
      // It takes a number from a counter, which is as good at any time.
      state.reads.remove(written);
    }
    if (isRepeatable(state)) {
      for (Variable read : state.reads) {
        heap.initializerReads.computeIfAbsent(read, unused -> new ArrayList<>()).add(state);
      }
    }
    state.reads.clear();
    if (!running.isEmpty()) {
      innermost().accesses += state.accesses;
      state.assumed.forEach(innermost()::assume);
    }
    return state;
  }

  /** The running initialiser meets an assumption. No hook tells of the use of one the JVM runs. */
  public void assume(Assumptions.Met meeting) {
    innermost().assume(meeting);
    if (innermost().initializer == null) {
      assumptions.add(meeting);
    }
  }

  /** Whether it could matter that an initialiser ran before the execution, and not in it. */
  public static boolean mayBeOutOfOrder(Initialization state) {
    return state.changedOthers || state.accesses > MAX_REPEATED_ACCESSES;
  }

  void accessing(@Nullable Object target, Slot slot, int index, Access access, Site site) {
    Initialization state = innermost();
    ObjectState known = target == null ? null : heap.find(target);
    Initialization origin = known == null ? null : known.origin;
    if (origin != null && origin != state && origin.changedOthers) {
      origin.users.add(state); // It may have found the object where its maker registered it.
    }
    boolean counted = ++state.accesses <= MAX_REPEATED_ACCESSES;
    if (slot.isFinal()) {
      return;
    } else if (state.initializer == null) {
      if (target == null && !site.isJdk) { // That of an interface, which is never repeated.
        assumptions.assume(Assumption.Kind.INITIALIZERS, site);
      }
    } else if (counted
        && access.kind() != Access.Kind.SET
        && belongsToAnother(state, target, slot)) {
      state.reads.add(new Variable(target, slot, index));
    }
  }

  void writing(@Nullable Object target, Slot slot, int index, @Nullable Object value) {
    Initialization state = innermost();
    boolean foreign = belongsToAnother(state, target, slot);
    if (state.initializer != null && (foreign || target == null)) {
      state.writes.add(target, slot, index);
    }
    state.changedOthers |= foreign;
    keep(slot.isPrimitive() ? null : value);
  }

  private boolean belongsToAnother(Initialization state, @Nullable Object target, Slot slot) {
    if (target == null) {
      return state.initializer != null
          && !slot.declaringClass().equals(state.initializer.type.getName());
    }
    ObjectState known = heap.find(target);
    return known != null && known.origin != null && known.origin != state;
  }

  /** Notes that the running initialiser has made or keeps an object. */
  public void keep(@Nullable Object value) {
    heap.persist(value, innermost());
  }

  /** An execution has written a variable. Initialisers that read it may then have run too early. */
  void overwritten(@Nullable Object target, Slot slot, int index) {
    if (!heap.initializerReads.isEmpty()
        && heap.isPersistent(target)
        && repeatReaders(new Variable(target, slot, index))) {
      throw termination.restart();
    }
  }

  /** A monitor that both an initialiser and an execution take can deadlock. */
  public void lockedInInitializer(Object monitor) {
    Initialization state = innermost();
    if (state.initializer != null
        && (monitor instanceof Class
            ? monitor != state.initializer.type
            : belongsToAnother(state, monitor, SyncSlot.MONITOR))) {
      state.reads.add(new Variable(monitor, SyncSlot.MONITOR, 0));
    }
  }

  void lockedInExecution(Object monitor) {
    if (!heap.initializerReads.isEmpty()
        && (monitor instanceof Class || heap.isPersistent(monitor))
        && repeatReaders(new Variable(monitor, SyncSlot.MONITOR, 0))) {
      throw termination.restart();
    }
  }

  /** Has the initialisers that read a variable repeated, and returns whether there are any. */
  public boolean repeatReaders(Variable variable) {
    boolean any = false;
    List<Initialization> readers = heap.initializerReads.remove(variable);
    for (int i = 0; readers != null && i < readers.size(); i++) {
      any |= repeat(readers.get(i));
    }
    return any;
  }

  public static boolean isRepeatable(Initialization state) {
    return state.initializer != null
        && state.accesses <= MAX_REPEATED_ACCESSES
        && (!state.changedOthers || canBeUndone(state));
  }

  /** Whether nobody has written over what an initialiser wrote, as into a registry. */
  private static boolean canBeUndone(Initialization state) {
    List<Variable> written = state.writes.variables();
    for (int i = 0; state.left != null && i < written.size(); i++) {
      if (!written.get(i).slot().same(state.left.get(i), written.get(i).get())) {
        return false;
      }
    }
    return state.left != null;
  }

  /**
   * Has an initialiser, and all that used its class, repeated from the next execution on, if they
   * can be.
   */
  public boolean repeat(Initialization state) {
    if (state.status != Initialization.Status.DONE || !isRepeatable(state)) {
      return false;
    }
    List<Initialization> all = new ArrayList<>(List.of(state));
    for (int i = 0; i < all.size(); i++) {
      for (Initialization user : all.get(i).users) {
        if (user.status == Initialization.Status.DONE && !all.contains(user)) {
          if (!isRepeatable(user)) {
            return false;
          }
          all.add(user);
        }
      }
    }
    toRepeat.addAll(all);
    return true;
  }

  /** Takes back the initialisers that are to be repeated. For when the execution is over. */
  public void undoRepeated() {
    for (int i = 0; i < toRepeat.size(); i++) {
      toRepeat.get(i).writes.rollBack();
      toRepeat.get(i).status = Initialization.Status.REPEATED;
      assumptions.forget(Assumption.Kind.INITIALIZERS); // Any other is met again.
    }
  }
}
