package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slots;
import dev.lockfree.verify.naming.Names;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Replaces the calls of both {@code Unsafe} classes. Offsets are the sandbox's own numbers. The
 * classes themselves are replaced by ones whose methods make just such calls, so that reflection
 * and method handles lead to the same hooks.
 */
final class UnsafePass implements Pass {
  @Override
  public boolean takes(int opcode) {
    return opcode >= INVOKEVIRTUAL && opcode <= INVOKESTATIC;
  }

  @Override
  public @Nullable Code instruction(TargetMethod method, AbstractInsnNode instruction) {
    MethodInsnNode call = (MethodInsnNode) instruction;
    return Names.isUnsafe(call.owner) ? replace(method, call) : null;
  }

  /** Turns the class into one with the same public members, whose methods only call themselves. */
  static void forwardAll(ClassNode type) {
    Type self = Type.getObjectType(type.name);
    type.fields.removeIf(
        field -> (field.access & ACC_PUBLIC) == 0 && !field.name.equals("theUnsafe"));
    for (FieldNode field : type.fields) {
      if (field.value == null && !field.name.equals("theUnsafe")) {
        field.value =
            field.desc.equals("J")
                ? (Object) (long) constant(field.name)
                : (Object) constant(field.name);
      }
    }
    type.innerClasses.clear();
    type.nestMembers = null;
    type.methods.removeIf(method -> (method.access & ACC_PUBLIC) == 0);
    for (MethodNode original : List.copyOf(type.methods)) {
      boolean isStatic = (original.access & ACC_STATIC) != 0;
      Type[] parameters =
          Type.getArgumentTypes(isStatic ? original.desc : Code.withFirst(self, original.desc));
      Code code = new Code(0).loadParameters(parameters);
      code.invoke(isStatic ? INVOKESTATIC : INVOKEVIRTUAL, type.name, original.name, original.desc);
      type.methods.remove(original);
      add(
          type,
          original.access & ~ACC_NATIVE,
          original.name,
          original.desc,
          code.op(Type.getReturnType(original.desc).getOpcode(IRETURN)));
    }
    Code constructor =
        new Code(0).variable(ALOAD, 0).invoke(INVOKESPECIAL, "java/lang/Object", "<init>", "()V");
    add(type, ACC_PRIVATE, "<init>", "()V", constructor.op(RETURN));
    Code initializer = new Code(0);
    initializer.out().newInstance(self);
    initializer.op(DUP).invoke(INVOKESPECIAL, type.name, "<init>", "()V");
    initializer.out().putStatic(self, "theUnsafe", self);
    add(type, ACC_STATIC, "<clinit>", "()V", initializer.op(RETURN));
    type.fields.forEach(field -> field.access = (field.access & ~ACC_PRIVATE) | ACC_PUBLIC);
  }

  private static void add(ClassNode type, int access, String name, String descriptor, Code code) {
    MethodNode method = new MethodNode(access, name, descriptor, null, null);
    method.instructions = code.instructions();
    type.methods.add(method);
  }

  /** The value of a constant such as {@code ARRAY_INT_BASE_OFFSET}. */
  private static int constant(String name) {
    if (name.endsWith("BASE_OFFSET")) {
      return Slots.ARRAY_BASE;
    } else if (name.contains("LONG") || name.contains("DOUBLE") || name.equals("ADDRESS_SIZE")) {
      return 8;
    }
    return name.startsWith("ARRAY_B") ? 1 : name.contains("SHORT") || name.contains("CHAR") ? 2 : 4;
  }

  private static Code number(Code code, int value, Type type) {
    return code.push(value).op(type.getSize() == 2 ? I2L : NOP);
  }

  private static Code replace(TargetMethod method, MethodInsnNode call) {
    Type[] operands = Code.operands(call);
    Type result = Type.getReturnType(call.desc);
    Code code = method.code().spill(operands);
    Access access = Access.named(call.name);
    Site site = method.site(call.owner, call.name, call.desc);
    if (access != null
        && call.desc.startsWith("(Ljava/lang/Object;J")
        && operands.length == 3 + access.kind().operands()) {
      code.load(operands, 1).load(operands, 2).loadValues(operands, access);
      site.setAccess(access);
      Type value = access.kind() == Access.Kind.GET ? result : operands[operands.length - 1];
      site.setMember(value.getDescriptor(), call.name, call.desc);
      return code.hook("unsafe", site).unbox(result);
    }
    return switch (call.name) {
      case "<init>", "getClass", "hashCode", "equals", "toString" -> method.code().copyOf(call);
      case "getUnsafe" ->
          // The JDK's copies never use the instance, so its long class need not be rewritten.
          Names.isJdk(method.owner.type.name) && !Names.isUnsafe(method.owner.type.name)
              ? code.zero(result)
              : code.copyOf(
                  new FieldInsnNode(GETSTATIC, call.owner, "theUnsafe", result.getDescriptor()));
      case "isBigEndian", "shouldBeInitialized" -> code.zero(result);
      case "unalignedAccess" -> code.push(1);
      case "ensureClassInitialized" ->
          code.op(ACONST_NULL).load(operands, 1).hook("ensureInitialized").op(POP);
      case "objectFieldOffset", "staticFieldOffset" ->
          code.load(operands, 1).loadBoxed(operands, 2).hook("fieldOffset", site);
      case "staticFieldBase" -> code.load(operands, 1).hook("staticFieldBase", site);
      case "arrayBaseOffset" -> number(code, Slots.ARRAY_BASE, result);
      case "arrayIndexScale" -> code.load(operands, 1).hook("arrayScale");
      case "pageSize" -> number(code, 4096, result);
      case "addressSize" -> number(code, 8, result);
      case "park" -> code.load(operands, 1).load(operands, 2).hook("park", site);
      case "unpark" -> code.load(operands, 1).hook("unpark", site);
      case "loadFence" -> code.hook("acquireFence", site);
      case "storeFence" -> code.hook("releaseFence", site);
      case "fullFence", "storeStoreFence" -> code.hook(call.name, site);
      default ->
          code.loadArray(operands, Math.min(1, operands.length))
              .hook("otherUnsafe", site)
              .unbox(result);
    };
  }
}
