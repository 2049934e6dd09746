package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tries every execution that differs from the others in some conflict or choice. */
final class DepthFirst implements Strategy {
  /** A decision on the current path. */
  static final class Node {
    private final Strand strand;
    private final Site site;
    private final int[] options;

    /** The option being tried. One past the last means that the event is postponed. */
    private int index;

    private boolean worthPostponing;

    Node(Event event, int[] options) {
      this.strand = event.strand;
      this.site = event.site;
      this.options = options;
      // Unless it can read the latest write, taking it may hide the writes that would race with it.
      this.worthPostponing = options.length > 0 && options[0] != 0;
    }
  }

  private final List<Node> path = new ArrayList<>();
  private final Set<Site> racy;
  private int depth;
  private long lessons = -1;

  /** Whether some race was not followed up. */
  boolean truncated;

  /** Takes a set to which it adds the sites that it sees race. */
  DepthFirst(Set<Site> racy) {
    this.racy = racy;
  }

  @Override
  public void begin(Execution execution) {
    depth = 0;
    if (lessons != execution.engine.lessons) {
      lessons = execution.engine.lessons;
      path.clear();
    }
  }

  @Override
  public @Nullable Strand next(Execution execution) {
    for (Strand strand; (strand = execution.preferred()) != null; ) {
      Event event = strand.request();
      if (event.hurried) {
        return strand;
      }
      if (depth == path.size()) {
        path.add(new Node(event, execution.options(event)));
      }
      Node node = path.get(depth++);
      if (node.strand.id != strand.id || node.site != event.site) {
        throw execution.notRepeatable(event.site);
      }
      if (node.index < node.options.length) {
        event.node = node;
        event.choice = node.options[node.index];
        return strand;
      }
      execution.postpone(strand);
    }
    return null;
  }

  @Override
  public void race(Event earlier) {
    Node node = earlier.node;
    truncated |= node == null;
    if (node != null && !node.worthPostponing) {
      node.worthPostponing = true;
      racy.add(earlier.site);
    }
  }

  @Override
  public boolean isSystematic() {
    return true;
  }

  /** Moves on to the next execution, and returns whether there is one. */
  boolean advance() {
    for (int last = path.size() - 1; last >= 0; last--) {
      Node node = path.get(last);
      if (++node.index < node.options.length + (node.worthPostponing ? 1 : 0)) {
        return true;
      }
      path.remove(last);
    }
    return false;
  }
}
