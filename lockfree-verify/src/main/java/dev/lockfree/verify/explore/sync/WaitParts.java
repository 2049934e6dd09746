package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.schedule.ThreadTable;

/** The parts from which a primitive builds a wait. */
public record WaitParts(
    SyncVariables variables,
    ThreadTable threads,
    Waits waits,
    Interrupts interrupts,
    Permits permits,
    Sleeps sleeps) {}
