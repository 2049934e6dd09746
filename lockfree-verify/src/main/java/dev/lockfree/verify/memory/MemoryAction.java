package dev.lockfree.verify.memory;

import org.jspecify.annotations.Nullable;

/**
 * One thread's access to one variable.
 *
 * @param variable any number that is not negative; small ones take less room
 * @param read the mode of its read, or null if it only writes
 * @param write the mode of its write, or null if it only reads
 * @param atomic whether it is an update, or an attempt at one that writes nothing
 * @param synchronizer whether the variable is the state of a lock or a thread
 * @param firstAddress the thread's first read that gave the reference through which it is made, as
 *     numbered by {@link ExecutionGraph#add}, or {@link #NO_ADDRESS}
 * @param lastAddress the last such read
 */
public record MemoryAction(
    int thread,
    int variable,
    @Nullable Mode read,
    @Nullable Mode write,
    boolean atomic,
    boolean synchronizer,
    int firstAddress,
    int lastAddress) {

  /** Stands for no read. */
  public static final int NO_ADDRESS = -1;
}
