package dev.lockfree.verify.rewrite;

import static dev.lockfree.verify.rewrite.JdkCall.OBJECT;
import static dev.lockfree.verify.rewrite.JdkCall.THREAD;
import static dev.lockfree.verify.rewrite.JdkCall.TIME_UNIT;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;

/** Monitors and their wait sets. A synchronized method is left to {@link EntryAndExit}. */
final class MonitorPass implements Pass {
  @Override
  public boolean takes(int opcode) {
    return opcode == MONITORENTER || opcode == MONITOREXIT;
  }

  @Override
  public @Nullable Code instruction(TargetMethod method, AbstractInsnNode instruction) {
    String hook = instruction.getOpcode() == MONITORENTER ? "monitorEnter" : "monitorExit";
    return method.code().hook(hook, method.site());
  }

  @Override
  public @Nullable Code call(JdkCall call) {
    return switch (call.name()) {
      case THREAD + ".holdsLock" -> call.toHook();
      case OBJECT + ".notify" -> call.toHook("notifyOne");
      case OBJECT + ".notifyAll" -> call.toHook("notifyEvery");
      case OBJECT + ".wait" -> call.toTimedHook("waitOn");
      case TIME_UNIT + ".timedWait" -> call.toHook("waitUnits");
      default -> null;
    };
  }
}
