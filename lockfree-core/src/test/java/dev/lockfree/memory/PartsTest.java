package dev.lockfree.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PartsTest {
  @Test
  void aPoolRefusesANodeThatIsFree() {
    NodePool pool = new NodePool(1);
    int node = pool.acquire();
    assertThat(pool.acquire()).isEqualTo(NodePool.NONE);
    pool.release(node);
    assertThatThrownBy(() -> pool.release(node)).hasMessageContaining("free already");
  }

  @Property(seed = "1")
  void aStampedIndexKeepsBothHalves(@ForAll int index, @ForAll int stamp) {
    long word = StampedIndex.next(StampedIndex.of(-1, stamp), index);
    assertThat(List.of(StampedIndex.index(word), StampedIndex.stamp(word)))
        .containsExactly(index, stamp + 1);
  }

  @Test
  void aConditionalStoreFailsAfterTheValueChangedAndChangedBack() {
    LlScCell<String> cell = new LlScCell<>("a");
    LlScCell.Link<String> old = cell.loadLinked();
    assertThat(cell.storeConditional(cell.loadLinked(), "b")).isTrue();
    cell.set("a");
    assertThat(cell.validate(old)).isFalse();
    assertThat(cell.storeConditional(old, "c")).isFalse();
    assertThat(cell.get()).isEqualTo("a");
  }
}
