package dev.lockfree.verify.subject;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockfree.verify.Result;
import dev.lockfree.verify.Verifier;
import dev.lockfree.verify.check.Consistency;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The keys and elements that the one-line check takes from type arguments. */
class ElementsTest {
  enum Colour {
    RED,
    GREEN
  }

  record Key(String name, int number, Colour colour) {}

  record Order(UUID id, BigDecimal price) {}

  /** Looks and then writes, with no lock around the two. */
  public static class Names extends AbstractMap<String, Long> {
    private final Map<String, Long> map = new ConcurrentHashMap<>();

    @Override
    public Long put(String key, Long value) {
      Long old = map.get(key);
      map.put(key, value);
      return old;
    }

    @Override
    public Set<Entry<String, Long>> entrySet() {
      return map.entrySet();
    }
  }

  public static class Texts<K extends CharSequence & Comparable<K>, V extends Number>
      extends HashMap<K, V> {}

  public static class Swapped<V, K> extends HashMap<K, V> {}

  public static class ByLong<V> extends Swapped<V, Long> {}

  public static class Orders extends ConcurrentHashMap<Key, Order> {
    @Override
    public Order put(Key key, Order order) {
      if (key.colour() != Colour.RED && key.colour() != Colour.GREEN) {
        throw new LinkageError("a constant of another execution");
      }
      return super.put(key, order);
    }
  }

  public static class Colours extends ConcurrentLinkedQueue<Colour> {}

  public static class Tasks extends ConcurrentLinkedQueue<Runnable> {}

  /** Counts a call before it looks at the task, so its results do change. */
  public static class CountedTasks extends ConcurrentLinkedQueue<Runnable> {
    private boolean offered;

    @Override
    public boolean offer(Runnable task) {
      return super.offer(task);
    }

    @Override
    public synchronized Runnable peek() {
      if (offered) {
        throw new IllegalStateException();
      }
      offered = true;
      return null;
    }
  }

  static class IntegerQueue {
    private final Queue<Object> queue = new ArrayDeque<>();

    boolean offer(int element) {
      return queue.offer(element);
    }

    Object poll() {
      return queue.poll();
    }

    Object peek() {
      return queue.peek();
    }
  }

  static Map<String, ? extends BigDecimal> prices() {
    return new ConcurrentSkipListMap<>(Comparator.comparing(String::length));
  }

  private static List<Object> firstPut(Origin origin) {
    Subject subject = SubjectReader.read(origin, null, null, null, Consistency.LINEARIZABLE);
    Action put = subject.actions().stream().filter(Action::adds).findFirst().orElseThrow();
    return put.parameters().stream().map(parameter -> parameter.values().get(0)).toList();
  }

  private static Verifier verifier(Class<?> type, Verifier.Mode mode, String scenario) {
    Duration time = Duration.ofMillis(mode == Verifier.Mode.STRESS ? 20 : 200_000);
    return Verifier.of(type).mode(mode).scenario(scenario).time(time);
  }

  @Test
  void typesComeFromSupertypesBoundsAndFactories() {
    assertThat(firstPut(Origin.of(HashMap.class))).containsExactly(1, 1);
    assertThat(firstPut(Origin.of(Names.class))).containsExactly("a", 1L);
    assertThat(firstPut(Origin.of(Texts.class))).containsExactly("a", 1);
    assertThat(firstPut(Origin.of(ByLong.class))).containsExactly(1L, 1);
    assertThat(firstPut(Origin.of(Colours.class))).containsExactly(Colour.RED);
    assertThat(firstPut(Origin.of(Orders.class)))
        .containsExactly(new Key("a", 1, Colour.RED), new Order(new UUID(0, 1), BigDecimal.ONE));
    assertThat(firstPut(new Origin(ElementsTest.class, "prices", null)))
        .containsExactly("a", BigDecimal.ONE);
    assertThat(firstPut(Origin.of((Verifier.Factory) ElementsTest::prices)))
        .containsExactly("a", BigDecimal.ONE);
  }

  @Test
  void aRacyMapOfStringsFailsAndItsScenarioAndTokenShowItAgain() {
    Result result = Verifier.of(Names.class).time(Duration.ofMinutes(3)).run();
    assertThat(result.kind()).contains("not-linearizable");
    assertThat(result.scenario().orElseThrow()).contains("put(\"a\", ");
    assertThat(Verifier.of(Names.class).replay(result.replayToken().orElseThrow()).run().kind())
        .contains("not-linearizable");
    assertThat(verifier(Names.class, Verifier.Mode.EXPLORE, result.scenario().get()).run().kind())
        .contains("not-linearizable");
  }

  @ParameterizedTest
  @EnumSource
  void aNumberInAScenarioStandsForAValueOfAnyType(Verifier.Mode mode) {
    assertThat(verifier(Orders.class, mode, "put(1, 2) | put(1, 100) get(1)").verify().warnings())
        .isEmpty();
    assertThat(verifier(Colours.class, mode, "offer(7) | offer(GREEN) poll()").verify().warnings())
        .isEmpty();
  }

  @Test
  void integersServeWhereNothingElseWill() {
    Verifier.Mode mode = Verifier.Mode.EXPLORE;
    assertThat(verifier(Tasks.class, mode, "offer(1) | poll()").verify().warnings()).isEmpty();
    Verifier colours = verifier(Colours.class, mode, "offer(1) | poll()");
    assertThat(colours.specifiedBy(IntegerQueue.class).verify().warnings()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aCollectionThatRefusesEveryElementIsAnError(Verifier.Mode mode) {
    assertThatThrownBy(() -> verifier(CountedTasks.class, mode, "offer(1) peek() | peek()").run())
        .hasMessageContaining("nothing was tested: offer() throws ClassCastException")
        .hasMessageContaining("write @Operation methods");
  }
}
