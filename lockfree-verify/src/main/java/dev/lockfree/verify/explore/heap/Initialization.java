package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Variable;
import dev.lockfree.verify.hooks.ClassInitializer;
import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known of one run of a static initialiser. */
public final class Initialization {
  /** Where a class's initialisation stands, for all executions. */
  public enum Status {
    NEW,
    RUNNING,
    /** It has run once, and every execution starts from its result. */
    DONE,
    FAILED,
    /** Every execution that uses the class runs it again, as one of its threads. */
    REPEATED
  }

  /** Null for one that the JVM runs. */
  public final @Nullable ClassInitializer initializer;

  Status status = Status.NEW;
  private @Nullable Error failure;

  /**
   * Its writes to what it did not make itself, and whether any of that belongs to another class.
   */
  final UndoLog writes = new UndoLog();

  boolean changedOthers;

  /** What it left in the variables that it wrote. Null while it runs. */
  @Nullable List<@Nullable Object> left;

  final Set<Variable> reads = new HashSet<>();

  /** The initialisers that used its class, and so may hold what it made. */
  final Set<Initialization> users = new LinkedHashSet<>();

  long accesses;

  /** The first assumption of each kind that it met. Every search that uses the class meets them. */
  final List<Assumptions.Met> assumed = new ArrayList<>(0);

  public Initialization(@Nullable ClassInitializer initializer) {
    this.initializer = initializer;
  }

  public Status status() {
    return status;
  }

  public @Nullable Error failure() {
    return failure;
  }

  public boolean hasChangedOthers() {
    return changedOthers;
  }

  public List<Assumptions.Met> assumed() {
    return assumed;
  }

  public boolean hasAssumed(Assumption.Kind kind) {
    for (Assumptions.Met known : assumed) {
      if (known.kind() == kind) {
        return true;
      }
    }
    return false;
  }

  public void assume(Assumptions.Met meeting) {
    if (!hasAssumed(meeting.kind())) {
      assumed.add(meeting);
    }
  }

  public void usedBy(Initialization user) {
    users.add(user);
  }

  /** It has run to its end, or has thrown. */
  public void finish(@Nullable Error thrown) {
    failure = thrown;
    status = thrown != null ? Status.FAILED : Status.DONE;
  }

  /** It cannot run once for all executions, so its writes are taken back. */
  public void abandon() {
    writes.rollBack();
    status = Status.REPEATED;
  }
}
