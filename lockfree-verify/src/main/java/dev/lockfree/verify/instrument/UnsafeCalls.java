package dev.lockfree.verify.instrument;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Replaces the calls of both {@code Unsafe} classes. Offsets are the sandbox's own numbers. */
final class UnsafeCalls {
  private UnsafeCalls() {}

  /** Replaces a constant such as {@code ARRAY_INT_BASE_OFFSET}. */
  static Code constant(Code code, FieldInsnNode field) {
    int value = field.name.endsWith("BASE_OFFSET") ? Slots.ARRAY_BASE : 4;
    if (field.name.matches("ARRAY_(LONG|DOUBLE)_INDEX_SCALE|ADDRESS_SIZE")) {
      value = 8;
    } else if (field.name.matches("ARRAY_(BOOLEAN|BYTE|SHORT|CHAR)_INDEX_SCALE")) {
      value = field.name.startsWith("ARRAY_B") ? 1 : 2;
    }
    return field.desc.startsWith("L")
        ? code.op(Opcodes.ACONST_NULL)
        : number(code.push(value), Type.getType(field.desc));
  }

  private static Code number(Code code, Type type) {
    return type.getSize() == 2 ? code : code.op(Opcodes.L2I);
  }

  static @Nullable Code replace(MethodRewriter method, MethodInsnNode call) {
    Type[] operands = CallRewriter.operands(call);
    Type result = Type.getReturnType(call.desc);
    Code code = method.code().spill(operands);
    Access access = Access.named(call.name);
    if (access != null && call.desc.startsWith("(Ljava/lang/Object;J")) {
      CallRewriter.withValues(code.load(operands, 1).load(operands, 2), operands, access);
      Type type = access.kind() == Access.Kind.GET ? result : operands[operands.length - 1];
      return code.hook("unsafe", method.site("", type.getClassName(), access)).unbox(result);
    }
    return switch (call.name) {
      case "getUnsafe", "isBigEndian", "unalignedAccess", "ensureClassInitialized" ->
          code.zero(result);
      case "objectFieldOffset", "staticFieldOffset" ->
          code.load(operands, 1).loadBoxed(operands, 2).hook("fieldOffset", method.site());
      case "staticFieldBase" -> code.load(operands, 1);
      case "arrayBaseOffset" -> number(code.push(Slots.ARRAY_BASE), result);
      case "arrayIndexScale" -> code.load(operands, 1).hook("arrayScale", method.site());
      case "pageSize" -> number(code.push(4096), result);
      case "addressSize" -> number(code.push(8), result);
      case "park" -> code.load(operands, 1).load(operands, 2).hook("park", method.site());
      case "unpark" -> code.load(operands, 1).hook("unpark", method.site());
      case "loadFence" -> code.hook("acquireFence", method.site());
      case "storeFence" -> code.hook("releaseFence", method.site());
      case "fullFence", "storeStoreFence" -> code.hook(call.name, method.site());
      case "throwException", "allocateInstance", "getClass" ->
          call.owner.startsWith("sun/")
              ? null
              : method.refusal(code, "calls Unsafe." + call.name, result);
      default ->
          method.refusal(
              code,
              "calls Unsafe." + call.name + ", which is not on a field or an element",
              result);
    };
  }
}
