package dev.lockfree.verify.model;

import dev.lockfree.verify.history.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A lock, whose state is whether it is held. Any thread may release it, because a Jepsen client
 * that crashes comes back as a new process.
 */
final class MutexModel extends BuiltInModel<Boolean> {
  private final boolean initial;

  MutexModel(boolean held) {
    super(Kind.MUTEX, "acquire", "release");
    initial = held;
  }

  @Override
  public Boolean initial() {
    return initial;
  }

  @Override
  public List<Step<Boolean>> step(Boolean held, int thread, Invocation invocation) {
    return switch (invocation.operation()) {
      case "acquire" -> held ? List.of() : Step.only(null, true);
      case "release" -> held ? Step.only(null, false) : List.of();
      default -> throw unknown(invocation.operation());
    };
  }

  @Override
  public String show(Boolean held) {
    return held ? "held" : "free";
  }

  @Override
  Invocation readInvocation(String operation, @Nullable Object value) {
    return Invocation.of(operation);
  }

  @Override
  public Completion completion(Invocation invocation, @Nullable Object value) {
    return new Completion(invocation, null);
  }

  @Override
  public boolean returnsValue(Invocation invocation) {
    return false;
  }
}
