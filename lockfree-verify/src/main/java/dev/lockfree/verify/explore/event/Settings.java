package dev.lockfree.verify.explore.event;

import dev.lockfree.verify.memory.MemoryModel;

/**
 * How one execution is run.
 *
 * @param ticking whether the clock moves at each reading, or only when a thread waits for it
 * @param lockFree whether to note where a thread cannot go on by itself
 * @param raceFree whether even private accesses are recorded, for the race detector
 * @param anyTimeouts whether a timeout may expire at any moment outside a call too
 * @param awaitsThreads whether, once the body has returned, threads that are not daemons must end
 * @param tracing whether steps carry their stacks, and output is kept
 * @param coarseWaits whether waits take only the steps that tokens of version 2 count: a waiter
 *     stays in its wait set until it has the lock again, and a lock never uses up a park permit
 * @param own if given, only races of these packages count. A token does not hold them
 */
public record Settings(
    MemoryModel memory,
    boolean ticking,
    boolean lockFree,
    boolean raceFree,
    boolean anyTimeouts,
    boolean awaitsThreads,
    boolean tracing,
    boolean coarseWaits,
    OwnPackages own) {

  public static Settings of(MemoryModel memory) {
    return ofScenarios(memory, false, false);
  }

  public static Settings ofScenarios(MemoryModel memory, boolean lockFree, boolean raceFree) {
    return new Settings(
        memory, false, lockFree, raceFree, false, false, false, false, OwnPackages.NOT_GIVEN);
  }

  public static Settings ofProgram(MemoryModel memory, boolean raceFree, boolean anyTimeouts) {
    return new Settings(
        memory, false, false, raceFree, anyTimeouts, true, false, false, OwnPackages.NOT_GIVEN);
  }

  public Settings with(MemoryModel model, boolean ticks) {
    return new Settings(
        model, ticks, lockFree, raceFree, anyTimeouts, awaitsThreads, tracing, coarseWaits, own);
  }

  public Settings traced() {
    return new Settings(
        memory, ticking, lockFree, raceFree, anyTimeouts, awaitsThreads, true, coarseWaits, own);
  }

  public Settings untraced() {
    return new Settings(
        memory, ticking, lockFree, raceFree, anyTimeouts, awaitsThreads, false, coarseWaits, own);
  }

  public Settings owning(OwnPackages packages) {
    return new Settings(
        memory,
        ticking,
        lockFree,
        raceFree,
        anyTimeouts,
        awaitsThreads,
        tracing,
        coarseWaits,
        packages);
  }

  /** Records all that the race detector needs, and nothing for the other checks. */
  public Settings withRaces() {
    return new Settings(
        memory,
        ticking,
        false,
        true,
        anyTimeouts,
        awaitsThreads,
        false,
        coarseWaits,
        OwnPackages.NOT_GIVEN);
  }

  public boolean isWeak() {
    return memory != MemoryModel.SC;
  }
}
