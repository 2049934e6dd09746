package dev.lockfree.verify.memory;

import dev.lockfree.verify.memory.reference.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** One execution, kept both in an {@link ExecutionGraph} and in the plain {@link Reference}. */
final class Comparison {
  /** The two gave different answers. Its message is the execution so far. */
  static final class Disagreement extends AssertionError {
    private static final long serialVersionUID = 1;

    Disagreement(List<Object> log) {
      super(String.join("\n", log.stream().map(Object::toString).toList()));
    }
  }

  private record Added(int number, MemoryAction action, int missed) {}

  private record Asked(MemoryAction action) {}

  private record Fenced(int thread, Fence fence) {}

  private final Reference reference;
  private final ExecutionGraph graph;
  private final UnaryOperator<MemoryAction> toGraph;
  private final List<Object> log = new ArrayList<>();

  Comparison(MemoryModel model) {
    this(model, model, action -> action);
  }

  /** Breaks the graph on purpose: it may have another model, and be told of other actions. */
  Comparison(MemoryModel model, MemoryModel ofGraph, UnaryOperator<MemoryAction> toGraph) {
    this.reference = new Reference(model);
    this.graph = new ExecutionGraph(ofGraph);
    this.toGraph = toGraph;
  }

  /** Asks both about every candidate, and returns how many writes the action may miss, rising. */
  List<Integer> candidates(MemoryAction action) {
    log.add(new Asked(action));
    int most = graph.mayMiss(toGraph.apply(action));
    List<Integer> allowed = new ArrayList<>();
    for (int missed = 0; missed <= reference.lastRank(action.variable()); missed++) {
      if (reference.splitsUpdate(action, missed)) {
        continue;
      } else if (reference.allows(action, missed) != missed <= most) {
        log.add("The graph lets it miss " + most + ". The reference differs at " + missed + ".");
        throw new Disagreement(log);
      } else if (missed <= most) {
        allowed.add(missed);
      }
    }
    return allowed;
  }

  int add(MemoryAction action, int missed) {
    int number = reference.add(action, missed);
    log.add(new Added(number, action, missed));
    if (graph.add(toGraph.apply(action), missed) != number) {
      throw new Disagreement(log);
    }
    return number;
  }

  void add(int thread, Fence fence) {
    log.add(new Fenced(thread, fence));
    graph.add(thread, fence);
    reference.add(thread, fence);
  }

  void restart() {
    log.add("restart");
    graph.restart();
    reference.restart();
  }
}
