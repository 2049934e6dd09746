package dev.lockfree.verify.rewrite;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;

/**
 * Rewrites the instructions of one concern. A pass has no state. Each of its methods returns the
 * code to put in place of an instruction, or null to leave that to the passes after it.
 */
interface Pass {
  /** Whether {@link #instruction} is to be shown those with this opcode. */
  default boolean takes(int opcode) {
    return false;
  }

  default @Nullable Code instruction(TargetMethod method, AbstractInsnNode instruction) {
    return null;
  }

  /** Is shown each call of a JDK method that no pass has replaced as an instruction. */
  default @Nullable Code call(JdkCall call) {
    return null;
  }
}
