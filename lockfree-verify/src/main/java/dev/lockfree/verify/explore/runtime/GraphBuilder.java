package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.memory.Graph;
import dev.lockfree.verify.memory.Mode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the graph of an execution with one more access, leaving out what cannot matter. */
final class GraphBuilder {
  private final Execution execution;
  private final List<@Nullable Event> addresses;
  private final List<Graph.Node> nodes = new ArrayList<>();
  private final int[] nodeOf;

  /** Takes, for each event, the read that gave the reference through which it was made. */
  GraphBuilder(Execution execution, List<@Nullable Event> addresses) {
    this.execution = execution;
    this.addresses = addresses;
    this.nodeOf = new int[addresses.size()];
    Arrays.fill(nodeOf, Graph.NONE);
  }

  /** The new access reads the write of that rank, or lands just after it, or both. */
  Graph build(Step added, int rank, boolean writes, @Nullable Event address) {
    List<Event> events = execution.log.events();
    for (Event event : events.subList(execution.firstRecorded(), events.size())) {
      if (event.type() == Step.Type.FENCE) {
        nodes.add(
            new Graph.Node(
                event.thread(),
                Graph.NONE,
                false,
                0,
                Mode.PLAIN,
                event.step.fence(),
                false,
                Graph.NONE));
      } else if (event.isAccess() && matters(event, added.at())) {
        // Ranks are doubled, which leaves room for the new write.
        Location at = event.at();
        nodeOf[event.position] = nodes.size();
        add(
            event.step,
            2 * at.rankOf(event.source),
            event.writes ? 2 * at.rankOf(event) : 0,
            addresses.get(event.position));
      }
    }
    add(added, 2 * rank, writes ? 2 * rank + 1 : 0, address);
    return new Graph(nodes);
  }

  private static boolean matters(Event event, Location added) {
    Location location = event.at();
    if (location.slot instanceof Control control) {
      return control.orders && location.lastRank() > 0;
    }
    Mode mode = event.mode();
    return location == added
        || location.isShared()
        || event.step.isAtomic()
        || mode.acquires()
        || mode.releases();
  }

  /** A rank of 0 means that it does not write. */
  private void add(Step step, int source, int rank, @Nullable Event through) {
    int address = Graph.NONE;
    for (Event read = through;
        read != null && address == Graph.NONE;
        read = addresses.get(read.position)) {
      address = nodeOf[read.position];
    }
    int location = step.at().id;
    Access access = step.access();
    // What is done to locks and threads is in the synchronization order (JLS 17.4.4).
    boolean ordered =
        step.at().isControl() && (access.read().acquires() || access.write().releases());
    if (step.mayRead()) {
      nodes.add(
          new Graph.Node(
              step.thread(),
              location,
              false,
              source,
              ordered ? Mode.VOLATILE : access.read(),
              null,
              step.isAtomic(),
              address));
    }
    if (rank > 0) {
      nodes.add(
          new Graph.Node(
              step.thread(),
              location,
              true,
              rank,
              ordered ? Mode.VOLATILE : access.write(),
              null,
              step.isAtomic(),
              address));
    }
  }
}
