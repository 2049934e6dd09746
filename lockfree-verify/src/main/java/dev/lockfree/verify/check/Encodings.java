package dev.lockfree.verify.check;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.graph.Encoding;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Model;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says how the calls on each built-in model read and write versions. */
final class Encodings {
  private Encodings() {}

  static @Nullable Encoding of(Model<?> model) {
    if (!(model instanceof BuiltInModel<?> builtIn)) {
      return null;
    }
    return switch (builtIn.kind()) {
      case REGISTER, CAS_REGISTER ->
          Encoding.registers(key -> ((Optional<?>) model.initial()).orElse(null));
      case KV -> Encoding.strings((String) model.initial());
      case MULTI_REGISTER -> Encoding.registers(key -> initial(model, key));
      case LIST_APPEND -> Encoding.lists(key -> initial(model, key));
      default -> null;
    };
  }

  static boolean isTransactional(Model<?> model) {
    return model instanceof BuiltInModel<?> builtIn && builtIn.operations().contains("txn");
  }

  static <S> @Nullable Object initial(Model<S> model, Object key) {
    Invocation read = Invocation.of("txn", Invocation.of("read", key));
    return ((List<?>) requireNonNull(model.step(model.initial(), 0, read).get(0).result())).get(0);
  }
}
