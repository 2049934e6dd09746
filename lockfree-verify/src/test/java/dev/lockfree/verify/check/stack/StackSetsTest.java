package dev.lockfree.verify.check.stack;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.check.stack.StackSets.Node;
import dev.lockfree.verify.check.support.Budget;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StackSetsTest {
  /** A plain set has each stack as a string of digits, the top first. */
  @Property(tries = 40, seed = "1")
  void triesHoldWhatPlainSetsDoThoughTheirNodesAreForgotten(@ForAll long seed) {
    Random random = new Random(seed);
    StackSets sets = new StackSets(random.nextInt(20), new Budget(null, null));
    Node[] tries = {StackSets.BOTTOM, StackSets.BOTTOM, StackSets.BOTTOM};
    for (int step = 0; step < 40; step++) {
      int depth = tries[0].depth;
      boolean rising = depth == 0 || (depth < 6 && random.nextInt(3) > 0);
      sets.forgetIfFull();
      for (int i = 0; i < tries.length; i++) {
        Set<String> before = stacks(tries[i]);
        Node recalled = sets.recall(tries[i]);
        int element = random.nextInt(3);
        tries[i] = rising ? sets.push(element, recalled) : sets.popAnyBut(-1, recalled);
        assertThat(stacks(tries[i]))
            .isEqualTo(
                before.stream().map(s -> rising ? element + s : s.substring(1)).collect(toSet()));
      }
      int one = random.nextInt(tries.length);
      Node other = tries[random.nextInt(tries.length)];
      Set<String> both = stacks(tries[one]);
      both.addAll(stacks(other));
      tries[one] = sets.union(tries[one], other);
      assertThat(stacks(tries[one])).isEqualTo(both);
      assertThat(tries[one] == other).isEqualTo(both.equals(stacks(other)));
    }
  }

  private static Set<String> stacks(Node set) {
    Set<String> stacks = new HashSet<>(set.depth == 0 ? Set.of("") : Set.of());
    for (int top : set.tops) {
      stacks(set.pop(top)).forEach(below -> stacks.add(top + below));
    }
    return stacks;
  }
}
