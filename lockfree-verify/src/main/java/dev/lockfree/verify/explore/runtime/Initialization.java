package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.hooks.ClassInitializer;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known of one run of a static initialiser. Only {@link Initializers} changes it. */
final class Initialization {
  /** Where a class's initialisation stands, for all executions. */
  enum Status {
    NEW,
    RUNNING,
    /** It has run once, and every execution starts from its result. */
    DONE,
    FAILED,
    /** Every execution that uses the class runs it again, as one of its threads. */
    REPEATED
  }

  /** Null for one that the JVM runs. */
  final @Nullable ClassInitializer initializer;

  Status status = Status.NEW;
  @Nullable Error failure;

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

  Initialization(@Nullable ClassInitializer initializer) {
    this.initializer = initializer;
  }
}
