package dev.lockfree.verify.rewrite;

import static dev.lockfree.verify.rewrite.JdkCall.OBJECT;
import static dev.lockfree.verify.rewrite.JdkCall.SYSTEM;
import static dev.lockfree.verify.rewrite.JdkCall.THREAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.lockfree.verify.naming.StandIns;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * What else would differ from run to run: hashes, random numbers, the number of processors, and the
 * JVM's global settings.
 */
final class EnvironmentPass implements Pass {
  private static final int FIRST_WITH_VIRTUAL_THREADS = 19;

  @Override
  public boolean takes(int opcode) {
    return opcode == GETSTATIC;
  }

  @Override
  public @Nullable Code instruction(TargetMethod method, AbstractInsnNode instruction) {
    FieldInsnNode field = (FieldInsnNode) instruction;
    return field.owner.equals(SYSTEM) && !field.name.equals("in")
        ? method.code().invoke(INVOKESTATIC, StandIns.GLOBALS, field.name, "()".concat(field.desc))
        : null;
  }

  @Override
  public @Nullable Code call(JdkCall call) {
    return switch (call.name()) {
      case SYSTEM + ".identityHashCode",
          "java/lang/Runtime.availableProcessors",
          "java/lang/Math.random",
          "java/lang/StrictMath.random",
          "java/util/UUID.randomUUID" ->
          call.toHook();
      case "java/lang/OutOfMemoryError.<init>" ->
          call.code()
              .spill(call.operands())
              .op(DUP)
              .loadAll(call.operands())
              .copyOf(call.node())
              .hook("madeError");
      case OBJECT + ".hashCode" -> hash(call, mayBeVirtualThread(call));
      case THREAD + ".hashCode" -> mayBeVirtualThread(call) ? hash(call, true) : null;
      case "java/lang/Enum.hashCode", "java/lang/Class.hashCode" -> hash(call, false);
      case SYSTEM + ".getProperty",
          SYSTEM + ".setProperty",
          SYSTEM + ".clearProperty",
          SYSTEM + ".getProperties",
          SYSTEM + ".setProperties",
          SYSTEM + ".setOut",
          SYSTEM + ".setErr",
          "java/lang/Boolean.getBoolean",
          "java/lang/Integer.getInteger",
          "java/lang/Long.getLong",
          THREAD + ".getDefaultUncaughtExceptionHandler",
          THREAD + ".setDefaultUncaughtExceptionHandler" ->
          call.method().owner.type.name.equals(StandIns.GLOBALS)
              ? null
              : call.code()
                  .invoke(INVOKESTATIC, StandIns.GLOBALS, call.node().name, call.node().desc);
      default -> null;
    };
  }

  private static boolean mayBeVirtualThread(JdkCall call) {
    return !call.isSpecial() && Runtime.version().feature() >= FIRST_WITH_VIRTUAL_THREADS;
  }

  private static Code hash(JdkCall call, boolean mayBeVirtualThread) {
    if (call.isSpecial()) {
      return call.code().hook("identityHashCode");
    }
    Code code = call.code().op(DUP).hook("lookAt", call.method().siteOfLook());
    return (mayBeVirtualThread ? code.hook("hashKey") : code).hook("hash");
  }
}
