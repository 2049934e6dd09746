package dev.lockfree.verify.instrument;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodNode;

/** A straight run of instructions to put in place of one. It needs no stack map frames. */
final class Code {
  static final Type OBJECT = Type.getType(Object.class);

  private static final Map<String, Method> HOOKS = new HashMap<>();

  static {
    for (Class<?> holder : List.of(MemoryHooks.class, ThreadHooks.class, SystemHooks.class)) {
      for (Method method : holder.getDeclaredMethods()) {
        if (Modifier.isPublic(method.getModifiers())) {
          HOOKS.put(method.getName(), method);
        }
      }
    }
  }

  private final MethodNode buffer = new MethodNode();
  private final int firstTemporary;

  /** For plain instructions. */
  final GeneratorAdapter out = new GeneratorAdapter(buffer, Opcodes.ACC_STATIC, "", "()V");

  Code(int firstTemporary) {
    this.firstTemporary = firstTemporary;
  }

  InsnList instructions() {
    return buffer.instructions;
  }

  Code op(int... opcodes) {
    for (int opcode : opcodes) {
      buffer.visitInsn(opcode);
    }
    return this;
  }

  Code variable(int opcode, int local) {
    buffer.visitVarInsn(opcode, local);
    return this;
  }

  Code push(long number) {
    out.push(number);
    return this;
  }

  Code copyOf(AbstractInsnNode instruction) {
    instruction.accept(buffer);
    return this;
  }

  /** Calls a hook, whose last parameter is the number of the site. */
  Code hook(String name, Site site) {
    Method hook = requireNonNull(HOOKS.get(name), name);
    out.push(site.id);
    buffer.visitMethodInsn(
        Opcodes.INVOKESTATIC,
        Type.getInternalName(hook.getDeclaringClass()),
        name,
        Type.getMethodDescriptor(hook),
        false);
    return this;
  }

  Code box(Type type) {
    out.valueOf(type);
    return this;
  }

  /** Turns the object on the stack into a value of {@code type}, or drops it for {@code void}. */
  Code unbox(Type type) {
    if (type.getSort() == Type.VOID) {
      out.pop();
    } else {
      out.unbox(type);
    }
    return this;
  }

  /** Moves operands from the stack to temporaries, from where {@link #load} fetches them. */
  Code spill(Type[] operands) {
    for (int i = operands.length - 1; i >= 0; i--) {
      variable(operands[i].getOpcode(Opcodes.ISTORE), firstTemporary + 2 * i);
    }
    return this;
  }

  Code load(Type[] operands, int index) {
    return variable(operands[index].getOpcode(Opcodes.ILOAD), firstTemporary + 2 * index);
  }

  /** Loads an operand as an object, or null if there is no such operand. */
  Code loadBoxed(Type[] operands, int index) {
    return index < 0 || index >= operands.length
        ? op(Opcodes.ACONST_NULL)
        : load(operands, index).box(operands[index]);
  }

  Code loadAll(Type[] operands) {
    for (int i = 0; i < operands.length; i++) {
      load(operands, i);
    }
    return this;
  }

  /** Pushes the default value of a type, or nothing for {@code void}. */
  Code zero(Type type) {
    return switch (type.getSort()) {
      case Type.VOID -> this;
      case Type.LONG -> op(Opcodes.LCONST_0);
      case Type.FLOAT -> op(Opcodes.FCONST_0);
      case Type.DOUBLE -> op(Opcodes.DCONST_0);
      case Type.OBJECT, Type.ARRAY -> op(Opcodes.ACONST_NULL);
      default -> op(Opcodes.ICONST_0);
    };
  }
}
