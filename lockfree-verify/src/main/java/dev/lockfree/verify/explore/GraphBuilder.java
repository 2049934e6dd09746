package dev.lockfree.verify.explore;

import dev.lockfree.verify.memory.Graph;
import dev.lockfree.verify.memory.Mode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the graph of an execution with one more access, leaving out what cannot matter. */
final class GraphBuilder {
  private final Execution execution;
  private final Event added;
  private final boolean firstAddress;
  private final List<Graph.Node> nodes = new ArrayList<>();
  private final int[] nodeOf;

  GraphBuilder(Execution execution, Event added, boolean firstAddress) {
    this.execution = execution;
    this.added = added;
    this.firstAddress = firstAddress;
    this.nodeOf = new int[execution.events.size()];
    Arrays.fill(nodeOf, Graph.NONE);
  }

  /** The new access reads the write of that rank, or lands just after it, or both. */
  Graph build(int rank, boolean writes) {
    for (int i = execution.firstRecorded; i < execution.events.size(); i++) {
      Event event = execution.events.get(i);
      if (event.type == Event.Type.FENCE) {
        nodes.add(
            new Graph.Node(
                event.strand.id, Graph.NONE, false, 0, Mode.PLAIN, event.fence, false, Graph.NONE));
      } else if (event.type == Event.Type.ACCESS && matters(event)) {
        // Ranks are doubled, which leaves room for the new write.
        nodeOf[i] = nodes.size();
        add(event, event.reads, 2 * event.sourceRank(), event.writes, 2 * event.rank);
      }
    }
    add(added, added.mayRead(), 2 * rank, writes, 2 * rank + 1);
    return new Graph(nodes);
  }

  private boolean matters(Event event) {
    Location location = event.at();
    if (location.slot instanceof Control control) {
      return control.orders();
    }
    Mode mode = event.reads ? event.access.read() : event.access.write();
    return location == added.location
        || location.isShared()
        || event.isAtomic()
        || mode.acquires()
        || mode.releases();
  }

  private void add(Event event, boolean reads, int source, boolean writes, int rank) {
    int address = Graph.NONE;
    for (Event read = address(event); read != null && address == Graph.NONE; read = address(read)) {
      address = nodeOf[read.position];
    }
    int thread = event.strand.id;
    if (reads) {
      nodes.add(
          new Graph.Node(
              thread,
              event.at().id,
              false,
              source,
              event.access.read(),
              null,
              event.isAtomic(),
              address));
    }
    if (writes) {
      nodes.add(
          new Graph.Node(
              thread,
              event.at().id,
              true,
              rank,
              event.access.write(),
              null,
              event.isAtomic(),
              address));
    }
  }

  private @Nullable Event address(Event event) {
    return firstAddress ? event.firstAddress : event.lastAddress;
  }
}
