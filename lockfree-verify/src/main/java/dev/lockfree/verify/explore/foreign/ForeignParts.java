package dev.lockfree.verify.explore.foreign;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.heap.EscapeAnalysis;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.heap.InitializerLog;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.sync.Monitor;
import dev.lockfree.verify.explore.sync.SyncVariables;

/** The parts through which steps are taken on behalf of foreign code. */
public record ForeignParts(
    Settings settings,
    ThreadTable threads,
    EventLog log,
    Heap heap,
    EscapeAnalysis escape,
    InitializerLog initializers,
    SyncVariables variables,
    Monitor monitor,
    Termination termination,
    Assumptions assumptions) {}
