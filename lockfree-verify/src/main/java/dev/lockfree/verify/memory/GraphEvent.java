package dev.lockfree.verify.memory;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A read, a write or a fence. An update is a read and then a write, both atomic. */
final class GraphEvent {
  /** Its number among all events, from 0. */
  final int id;

  final int thread;

  /** Its number among its thread's events, from 1. */
  final int index;

  /** The event before it in program order. */
  final @Nullable GraphEvent previous;

  final @Nullable Fence fence;
  final boolean write;
  final Mode mode;
  final boolean atomic;

  // The reads that gave the reference through which it is made.
  final @Nullable GraphEvent firstAddress;
  final @Nullable GraphEvent lastAddress;

  private final @Nullable VariableEvents variable;

  /** The write that it read, or landed just after; null for the initial value. */
  @Nullable GraphEvent source;

  /** Of a write, its place in coherence order, from 1. It grows when another lands before it. */
  int rank;

  /** Makes a fence. */
  GraphEvent(int id, int thread, @Nullable GraphEvent previous, Fence fence) {
    this.id = id;
    this.thread = thread;
    this.index = previous == null ? 1 : previous.index + 1;
    this.previous = previous;
    this.fence = fence;
    this.write = false;
    this.mode = Mode.PLAIN;
    this.atomic = false;
    this.firstAddress = null;
    this.lastAddress = null;
    this.variable = null;
  }

  /** Makes the read or the write of an action. */
  GraphEvent(
      int id,
      @Nullable GraphEvent previous,
      MemoryAction action,
      VariableEvents variable,
      boolean write,
      @Nullable GraphEvent firstAddress,
      @Nullable GraphEvent lastAddress) {
    this.id = id;
    this.thread = action.thread();
    this.index = previous == null ? 1 : previous.index + 1;
    this.previous = previous;
    this.fence = null;
    this.write = write;
    this.mode = requireNonNull(write ? action.write() : action.read());
    this.atomic = action.atomic();
    this.firstAddress = firstAddress;
    this.lastAddress = lastAddress;
    this.variable = variable;
  }

  /** The rank of a write, or 0 for the initial value. */
  static int rankOf(@Nullable GraphEvent write) {
    return write == null ? 0 : write.rank;
  }

  VariableEvents variable() {
    return requireNonNull(variable);
  }

  boolean isRead() {
    return fence == null && !write;
  }

  boolean sameVariable(GraphEvent other) {
    return variable != null && variable == other.variable;
  }

  /** The write that its thread now knows of: itself, or the one that it read. */
  @Nullable GraphEvent seen() {
    return write ? this : source;
  }

  /**
   * Whether the axioms take notice of it. A plain or opaque access orders nothing while its
   * variable is not shared, as a compiler may drop it.
   */
  boolean matters() {
    return variable == null || variable.isShared() || atomic || mode.acquires() || mode.releases();
  }
}
