package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.schedule.Carriers;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Watchdog;
import dev.lockfree.verify.explore.sync.ScenarioThreadObjects;
import dev.lockfree.verify.instrument.Sandbox;

/** What lasts from one execution to the next. */
record Workspace(
    Sandbox sandbox,
    Heap heap,
    Carriers carriers,
    ScenarioThreadObjects threadObjects,
    Watchdog watchdog,
    Precision precision,
    Assumptions assumptions) {}
