package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Accesses and fences through handles, and the making of handles that reach variables. */
final class HandlePass implements Pass {
  private static final String VAR_HANDLE = "java/lang/invoke/VarHandle";
  private static final String HANDLES = "java/lang/invoke/MethodHandles";
  private static final String LOOKUP = HANDLES + "$Lookup";

  @Override
  public boolean takes(int opcode) {
    return opcode == INVOKEVIRTUAL || opcode == INVOKESTATIC;
  }

  @Override
  public @Nullable Code instruction(TargetMethod method, AbstractInsnNode instruction) {
    MethodInsnNode call = (MethodInsnNode) instruction;
    if (!call.owner.equals(VAR_HANDLE)) {
      return null;
    }
    Access access = Access.named(call.name);
    if (access == null) {
      return call.name.endsWith("Fence") ? method.code().hook(call.name, method.site()) : null;
    }
    Type[] operands = Code.operands(call);
    int coordinates = operands.length - 1 - access.kind().operands();
    Code code = method.code().spill(operands).load(operands, 0);
    code.loadBoxed(operands, coordinates > 0 ? 1 : -1)
        .loadBoxed(operands, coordinates > 1 ? 2 : -1);
    Site site = method.site();
    site.setAccess(access);
    return code.loadValues(operands, access)
        .hook("handle", site)
        .unbox(Type.getReturnType(call.desc));
  }

  @Override
  public @Nullable Code call(JdkCall call) {
    return switch (call.name()) {
      case LOOKUP + ".findVarHandle",
          LOOKUP + ".findStaticVarHandle",
          LOOKUP + ".unreflectVarHandle",
          LOOKUP + ".findGetter",
          LOOKUP + ".findSetter",
          LOOKUP + ".findStaticGetter",
          LOOKUP + ".findStaticSetter",
          LOOKUP + ".unreflectGetter",
          LOOKUP + ".unreflectSetter",
          HANDLES + ".privateLookupIn",
          HANDLES + ".arrayElementGetter",
          HANDLES + ".arrayElementSetter",
          VAR_HANDLE + ".toMethodHandle" ->
          call.toHook();
      default -> null;
    };
  }
}
