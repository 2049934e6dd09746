package dev.lockfree.verify.memory.reference;

import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.MemoryAction;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.memory.Mode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** An execution that builds its whole graph for each question, and asks the plain predicates. */
public final class Reference {
  /** An action or a fence. Its source is the number of the write that it read, if not the first. */
  private record Entry(
      int thread, @Nullable MemoryAction action, @Nullable Fence fence, int source) {}

  private final MemoryModel model;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<Integer, List<Integer>> writes = new HashMap<>();
  private int start;

  /** Makes an empty execution. */
  public Reference(MemoryModel model) {
    this.model = model;
  }

  private List<Integer> writesOf(int variable) {
    return writes.computeIfAbsent(variable, unused -> new ArrayList<>());
  }

  /** How many writes a variable has. */
  public int lastRank(int variable) {
    return writesOf(variable).size();
  }

  /** Whether an action would write between an update and the write that that one read. */
  public boolean splitsUpdate(MemoryAction action, int missed) {
    List<Integer> order = writesOf(action.variable());
    return action.write() != null
        && missed > 0
        && entries.get(order.get(order.size() - missed)).action.atomic();
  }

  /** Adds an access, and returns its number. */
  public int add(MemoryAction action, int missed) {
    List<Integer> order = writesOf(action.variable());
    int rank = order.size() - missed;
    entries.add(
        new Entry(action.thread(), action, null, rank == 0 ? Graph.NONE : order.get(rank - 1)));
    if (action.write() != null) {
      order.add(rank, entries.size() - 1);
    }
    return entries.size() - 1;
  }

  /** Adds a fence. */
  public void add(int thread, Fence fence) {
    entries.add(new Entry(thread, null, fence, Graph.NONE));
  }

  /** Makes the present values the initial ones. */
  public void restart() {
    start = entries.size();
    writes.clear();
  }

  /** Whether the next access may miss so many writes. */
  public boolean allows(MemoryAction action, int missed) {
    int rank = lastRank(action.variable()) - missed;
    return missed == 0
        || allows(new Builder(MemoryAction::firstAddress).build(action, rank))
        || (model == MemoryModel.ARM
            && allows(new Builder(MemoryAction::lastAddress).build(action, rank)));
  }

  private boolean allows(Graph graph) {
    return switch (model) {
      case SC -> Sc.allows(graph);
      case X86 -> Sc.allows(graph) || Tso.allows(graph);
      case ARM -> Sc.allows(graph) || Armv8.allows(graph);
      case JAVA -> Sc.allows(graph) || Rc11.allows(graph);
    };
  }

  private boolean matters(MemoryAction action, int asked) {
    if (action.synchronizer()) {
      return lastRank(action.variable()) > 0;
    }
    Mode mode = action.read() != null ? action.read() : action.write();
    return action.variable() == asked
        || isShared(action)
        || action.atomic()
        || mode.acquires()
        || mode.releases();
  }

  private boolean isShared(MemoryAction action) {
    return lastRank(action.variable()) > 0
        && entries.subList(start, entries.size()).stream()
            .anyMatch(
                other ->
                    other.action != null
                        && other.action.variable() == action.variable()
                        && other.thread != action.thread());
  }

  /** Builds the graph with one more access, leaving out what does not matter. */
  private final class Builder {
    private final ToIntFunction<MemoryAction> addressOf;
    private final List<Graph.Node> nodes = new ArrayList<>();
    private final int[] nodeOf = new int[entries.size()];

    Builder(ToIntFunction<MemoryAction> addressOf) {
      this.addressOf = addressOf;
      Arrays.fill(nodeOf, Graph.NONE);
    }

    Graph build(MemoryAction added, int rank) {
      for (int number = start; number < entries.size(); number++) {
        Entry entry = entries.get(number);
        if (entry.action == null) {
          nodes.add(
              new Graph.Node(
                  entry.thread, Graph.NONE, false, 0, Mode.PLAIN, entry.fence, false, Graph.NONE));
        } else if (matters(entry.action, added.variable())) {
          // Ranks are doubled, which leaves room for the new write.
          List<Integer> order = writesOf(entry.action.variable());
          nodeOf[number] = nodes.size();
          add(entry.action, 2 * (order.indexOf(entry.source) + 1), 2 * (order.indexOf(number) + 1));
        }
      }
      add(added, 2 * rank, 2 * rank + 1);
      return new Graph(nodes);
    }

    private void add(MemoryAction action, int source, int rank) {
      int address = Graph.NONE;
      for (int read = addressOf.applyAsInt(action);
          read != MemoryAction.NO_ADDRESS && address == Graph.NONE;
          read = addressOf.applyAsInt(entries.get(read).action)) {
        address = nodeOf[read];
      }
      if (action.read() != null) {
        nodes.add(node(action, false, source, action.read(), address));
      }
      if (action.write() != null) {
        nodes.add(node(action, true, rank, action.write(), address));
      }
    }

    private Graph.Node node(MemoryAction action, boolean write, int rank, Mode mode, int address) {
      return new Graph.Node(
          action.thread(), action.variable(), write, rank, mode, null, action.atomic(), address);
    }
  }
}
