package dev.lockfree.verify.check.support;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.history.Call;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** What one algorithm makes of some calls. */
public final class Answer {
  public static final Answer NO = no(Integer.MIN_VALUE);

  /** The algorithm does not apply, or is not exact here. */
  public static final Answer UNDECIDED = no(Integer.MIN_VALUE);

  /** The calls pass, with no single legal order to show for it. */
  public static final Answer YES = yes(() -> null);

  /** Works out the order behind a yes. */
  public interface Order {
    @Nullable List<Call> get();
  }

  private final @Nullable Order order;

  private final IntSupplier passesBefore;

  private Answer(@Nullable Order order, IntSupplier passesBefore) {
    this.order = order;
    this.passesBefore = passesBefore;
  }

  public static Answer yes(Order order) {
    return new Answer(order, () -> Integer.MAX_VALUE);
  }

  public static Answer no(int passesBefore) {
    return no(() -> passesBefore);
  }

  /** A no whose place takes work to find, which only an explanation needs. */
  public static Answer no(IntSupplier passesBefore) {
    return new Answer(null, passesBefore);
  }

  public boolean isYes() {
    return order != null;
  }

  public boolean isDecided() {
    return this != UNDECIDED;
  }

  public @Nullable List<Call> order() {
    return requireNonNull(order).get();
  }

  /** A position before which the history is known to pass, in real time. */
  public int passesBefore() {
    try {
      return passesBefore.getAsInt();
    } catch (Budget.Exhausted | OutOfMemoryError e) {
      return Integer.MIN_VALUE;
    }
  }
}
