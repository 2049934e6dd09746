package dev.lockfree.verify.explore;

import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Scenario;

/** A finding, with the scenario and the memory model in which it shows. */
record Failure(Scenario scenario, MemoryModel memory, Finding finding) {}
