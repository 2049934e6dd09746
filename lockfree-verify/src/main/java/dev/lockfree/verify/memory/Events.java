package dev.lockfree.verify.memory;

import org.jspecify.annotations.Nullable;

/** The events of an execution, in program order and in each variable's coherence order. */
final class Events {
  private final Table<Variable> variables = new Table<>();
  private final Table<Event> lastOfThread = new Table<>();
  private int count;

  Variable variable(Action action) {
    Variable known = variables.find(action.variable());
    return known != null
        ? known
        : variables.put(action.variable(), new Variable(action.variable(), action.synchronizer()));
  }

  /** Makes the event that would come next, but does not add it. */
  Event next(
      Action action, boolean write, @Nullable Event firstAddress, @Nullable Event lastAddress) {
    Event previous = lastOfThread.find(action.thread());
    return new Event(count, previous, action, variable(action), write, firstAddress, lastAddress);
  }

  /** Adds an access that reads the write of that rank, or lands just after it. */
  void add(Event access, int rank) {
    access.variable().add(access, rank);
    lastOfThread.put(access.thread, access);
    count++;
  }

  Event addFence(int thread, Fence fence) {
    return lastOfThread.put(thread, new Event(count++, thread, lastOfThread.find(thread), fence));
  }
}
