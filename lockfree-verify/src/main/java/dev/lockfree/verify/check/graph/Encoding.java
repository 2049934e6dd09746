package dev.lockfree.verify.check.graph;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.history.Call;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the calls on a model read and write versions. Each takes the first value of every key. */
public final class Encoding {
  interface Decoder {
    Versions decode(Call[] calls, boolean thorough, Budget budget);
  }

  private final Decoder decoder;

  private Encoding(Decoder decoder) {
    this.decoder = decoder;
  }

  public static Encoding registers(Function<Object, @Nullable Object> initial) {
    return new Encoding((calls, all, budget) -> new RegisterVersions(calls, initial, all, budget));
  }

  public static Encoding lists(Function<Object, @Nullable Object> initial) {
    return new Encoding((calls, all, budget) -> new ListVersions(calls, initial, all, budget));
  }

  public static Encoding strings(String initial) {
    return new Encoding((calls, all, budget) -> new TextVersions(calls, initial, budget));
  }

  /** Returns null unless every call {@linkplain Access#isPlain is plain}. */
  @Nullable Versions decode(Call[] calls, boolean thorough, Budget budget) {
    return Stream.of(calls).allMatch(Access::isPlain)
        ? decoder.decode(calls, thorough, budget)
        : null;
  }
}
