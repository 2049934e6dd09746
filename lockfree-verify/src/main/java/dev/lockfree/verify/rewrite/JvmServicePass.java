package dev.lockfree.verify.rewrite;

import static dev.lockfree.verify.rewrite.JdkCall.THREAD;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IXOR;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Gives a fixed answer where code asks the JVM for a service, or a copy uses the JDK's internals.
 */
final class JvmServicePass implements Pass {
  /** Services of the JVM that code can do without: a call gives its default value. */
  private static final String[] NEEDLESS = {
    THREAD + ".yield",
    THREAD + ".onSpinWait",
    "java/lang/System.gc",
    "java/lang/Runtime.gc",
    "java/lang/System.runFinalization",
    "java/lang/Runtime.addShutdownHook",
    "java/lang/Runtime.removeShutdownHook",
    "sun/reflect/misc/ReflectUtil.",
    "jdk/internal/misc/CDS.",
    "jdk/internal/misc/VM.",
    "jdk/internal/reflect/Reflection.ensure",
    "jdk/internal/util/StaticProperty.",
    "jdk/internal/vm/SharedThreadContainer.",
    "jdk/internal/vm/ThreadContainers.",
    "jdk/internal/access/JavaObjectInputStreamAccess.",
    "jdk/internal/access/SharedSecrets.getJavaLang",
    "jdk/internal/access/SharedSecrets.getJavaObject"
  };

  @Override
  public boolean takes(int opcode) {
    return opcode == GETSTATIC || opcode == INVOKESTATIC;
  }

  @Override
  public @Nullable Code instruction(TargetMethod method, AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      return call.name.equals("VMSupportsCS8") ? method.code().op(ICONST_1) : null;
    }
    FieldInsnNode field = (FieldInsnNode) instruction;
    if (!field.owner.startsWith("sun/nio/cs/") || !field.name.equals("INSTANCE")) {
      return null;
    }
    String name = field.owner.substring(field.owner.lastIndexOf('/') + 1);
    return method
        .code()
        .copyOf(
            new FieldInsnNode(
                GETSTATIC,
                "java/nio/charset/StandardCharsets",
                name,
                "Ljava/nio/charset/Charset;"));
  }

  @Override
  public @Nullable Code call(JdkCall call) {
    return switch (call.name()) {
      // An updater asks for its caller to check access. The class of the field always has it.
      case "jdk/internal/reflect/Reflection.getCallerClass" ->
          call.method().node.name.equals("newUpdater")
              ? call.code().variable(ALOAD, 0)
              : call.code().op(ACONST_NULL);
      // The answer "all of it is still to compare" makes the caller use its plain loop.
      case "jdk/internal/util/ArraysSupport.vectorizedMismatch" ->
          call.code().spill(call.operands()).load(call.operands(), 4).op(ICONST_M1, IXOR);
      default ->
          call.isAmong(NEEDLESS) ? call.code().spill(call.operands()).zero(call.result()) : null;
    };
  }
}
