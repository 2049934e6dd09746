package dev.lockfree.verify.check;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.history.Call;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one algorithm makes of some calls. */
final class Answer {
  static final Answer NO = new Answer(null, Integer.MIN_VALUE);

  /** The algorithm does not apply, or is not exact here. */
  static final Answer UNDECIDED = new Answer(null, Integer.MIN_VALUE);

  /** The calls pass, with no single legal order to show for it. */
  static final Answer YES = new Answer(() -> null, Integer.MAX_VALUE);

  /** Works out the order behind a yes. */
  interface Order {
    @Nullable List<Call> get();
  }

  private final @Nullable Order order;

  /** A position before which the history is known to pass, in real time. */
  final int passesBefore;

  private Answer(@Nullable Order order, int passesBefore) {
    this.order = order;
    this.passesBefore = passesBefore;
  }

  static Answer yes(Order order) {
    return new Answer(order, Integer.MAX_VALUE);
  }

  static Answer no(int passesBefore) {
    return new Answer(null, passesBefore);
  }

  boolean isYes() {
    return order != null;
  }

  boolean isDecided() {
    return this != UNDECIDED;
  }

  @Nullable List<Call> order() {
    return requireNonNull(order).get();
  }
}
