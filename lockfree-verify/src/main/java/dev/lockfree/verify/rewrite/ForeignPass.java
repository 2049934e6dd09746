package dev.lockfree.verify.rewrite;

import org.jspecify.annotations.Nullable;

/** Shows the machine the operands of any other call of JDK code that is not rewritten. */
final class ForeignPass implements Pass {
  @Override
  public @Nullable Code call(JdkCall call) {
    return call.asForeign();
  }
}
