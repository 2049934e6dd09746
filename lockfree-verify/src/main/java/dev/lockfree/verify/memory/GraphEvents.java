package dev.lockfree.verify.memory;

import org.jspecify.annotations.Nullable;

/** The events of an execution, in program order and in each variable's coherence order. */
final class GraphEvents {
  private final Table<VariableEvents> variables = new Table<>();
  private final Table<GraphEvent> lastOfThread = new Table<>();
  private int count;

  VariableEvents variable(MemoryAction action) {
    VariableEvents known = variables.find(action.variable());
    return known != null
        ? known
        : variables.put(
            action.variable(), new VariableEvents(action.variable(), action.synchronizer()));
  }

  /** Makes the event that would come next, but does not add it. */
  GraphEvent next(
      MemoryAction action,
      boolean write,
      @Nullable GraphEvent firstAddress,
      @Nullable GraphEvent lastAddress) {
    GraphEvent previous = lastOfThread.find(action.thread());
    return new GraphEvent(
        count, previous, action, variable(action), write, firstAddress, lastAddress);
  }

  /** Adds an access that reads the write of that rank, or lands just after it. */
  void add(GraphEvent access, int rank) {
    access.variable().add(access, rank);
    lastOfThread.put(access.thread, access);
    count++;
  }

  GraphEvent addFence(int thread, Fence fence) {
    return lastOfThread.put(
        thread, new GraphEvent(count++, thread, lastOfThread.find(thread), fence));
  }
}
