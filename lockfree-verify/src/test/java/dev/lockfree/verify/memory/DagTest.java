package dev.lockfree.verify.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DagTest {
  @Property(tries = 60, seed = "1")
  void pathsAreThoseOfTheTransitiveClosure(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Dag dag = new Dag();
    List<Node> nodes = new ArrayList<>();
    List<BitSet> ancestors = new ArrayList<>();
    int window = random.nextInt(1, 200);
    while (nodes.size() < 400) {
      int size = nodes.size();
      int a = size - 1 - random.nextInt(window);
      int b = size - 1 - random.nextInt(window);
      BitSet own = new BitSet();
      own.set(size);
      own.or(a < 0 ? own : ancestors.get(a));
      own.or(b < 0 ? own : ancestors.get(b));
      nodes.add(dag.after(a < 0 ? dag.empty : nodes.get(a), b < 0 ? dag.empty : nodes.get(b)));
      ancestors.add(own);

      int from = random.nextInt(size + 1);
      int to = random.nextInt(size + 1);
      boolean cycle = ancestors.get(from).get(to);
      assertThat(dag.reaches(nodes.get(from), nodes.get(to)))
          .isEqualTo(ancestors.get(to).get(from));
      assertThat(dag.link(nodes.get(from), nodes.get(to))).isEqualTo(!cycle);
      for (BitSet set : ancestors) {
        if (!cycle && set.get(to)) {
          set.or(ancestors.get(from));
        }
      }
    }
  }

  @Property(tries = 20, seed = "2")
  void labelsKeepTheOrderWhereInsertionsCrowd(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Node> order = new ArrayList<>(List.of(new Node()));
    int place = 0;
    while (order.size() < 5_000) {
      place = random.nextInt(500) == 0 ? random.nextInt(order.size()) : place;
      Node node = new Node();
      node.moveAfter(order.get(place));
      order.add(place + 1, node);
      place += random.nextInt(2);
    }
    List<Long> distances = order.stream().map(node -> node.distanceFrom(order.get(0))).toList();
    assertThat(distances).isSorted();
    assertThat(distances.stream().distinct().count()).isEqualTo(order.size());
  }
}
