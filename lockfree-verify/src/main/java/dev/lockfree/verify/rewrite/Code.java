package dev.lockfree.verify.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.NOP;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.ClassHooks;
import dev.lockfree.verify.hooks.ForeignHooks;
import dev.lockfree.verify.hooks.HandleHooks;
import dev.lockfree.verify.hooks.MemoryHooks;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.SystemHooks;
import dev.lockfree.verify.hooks.ThreadHooks;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A straight run of instructions to put in place of one. It needs no stack map frames. */
final class Code {
  static final Type OBJECT = Type.getType(Object.class);

  private record Hook(String owner, String descriptor, boolean takesSite) {}

  private static final Map<String, Hook> HOOKS = new HashMap<>();

  static {
    Class<?>[] holders = {
      MemoryHooks.class,
      HandleHooks.class,
      ThreadHooks.class,
      SystemHooks.class,
      ClassHooks.class,
      ForeignHooks.class
    };
    for (Class<?> holder : holders) {
      for (Method method : holder.getDeclaredMethods()) {
        if (Modifier.isPublic(method.getModifiers())) {
          String descriptor = Type.getMethodDescriptor(method);
          HOOKS.put(
              method.getName(),
              new Hook(Type.getInternalName(holder), descriptor, descriptor.contains("I)")));
        }
      }
    }
  }

  private final MethodNode buffer = new MethodNode();
  private final int firstTemporary;

  private @Nullable GeneratorAdapter generator;

  Code(int firstTemporary) {
    this.firstTemporary = firstTemporary;
  }

  /** For plain instructions. Most code needs none, and it is slow to make. */
  GeneratorAdapter out() {
    if (generator == null) {
      generator = new GeneratorAdapter(buffer, ACC_STATIC, "", "()V");
    }
    return generator;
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

  Code push(int number) {
    if (number > Byte.MAX_VALUE && number <= Short.MAX_VALUE) {
      buffer.visitIntInsn(Opcodes.SIPUSH, number);
    } else {
      out().push(number);
    }
    return this;
  }

  Code copyOf(AbstractInsnNode instruction) {
    instruction.accept(buffer);
    return this;
  }

  Code invoke(int opcode, String owner, String name, String descriptor) {
    buffer.visitMethodInsn(opcode, owner, name, descriptor, opcode == INVOKEINTERFACE);
    return this;
  }

  /** Calls a hook. If its last parameter is an {@code int}, that is the number of the site. */
  Code hook(String name, Site site) {
    return (requireNonNull(HOOKS.get(name), name).takesSite ? push(site.id) : this).hook(name);
  }

  /** Calls a hook whose operands are all on the stack. */
  Code hook(String name) {
    Hook hook = requireNonNull(HOOKS.get(name), name);
    return invoke(INVOKESTATIC, hook.owner, name, hook.descriptor);
  }

  /** Turns the object on the stack into a value of {@code type}, or drops it for {@code void}. */
  Code unbox(Type type) {
    if (type.getSort() == Type.VOID) {
      out().pop();
    } else {
      out().unbox(type);
    }
    return this;
  }

  /** Turns the primitive on the stack into a {@code long} that holds its bits. */
  Code toBits(Type type) {
    return switch (type.getSort()) {
      case Type.LONG -> this;
      case Type.DOUBLE -> invoke(INVOKESTATIC, "java/lang/Double", "doubleToRawLongBits", "(D)J");
      case Type.FLOAT ->
          invoke(INVOKESTATIC, "java/lang/Float", "floatToRawIntBits", "(F)I").op(I2L);
      default -> op(I2L);
    };
  }

  /** The inverse of {@link #toBits}. */
  Code fromBits(Type type) {
    return switch (type.getSort()) {
      case Type.LONG -> this;
      case Type.DOUBLE -> invoke(INVOKESTATIC, "java/lang/Double", "longBitsToDouble", "(J)D");
      case Type.FLOAT -> op(L2I).invoke(INVOKESTATIC, "java/lang/Float", "intBitsToFloat", "(I)F");
      default -> op(L2I);
    };
  }

  static boolean isReference(Type type) {
    return type.getSort() >= Type.ARRAY;
  }

  /** Moves operands from the stack to temporaries, from where {@link #load} fetches them. */
  Code spill(Type... operands) {
    for (int i = operands.length - 1; i >= 0; i--) {
      variable(operands[i].getOpcode(ISTORE), temporary(i));
    }
    return this;
  }

  int temporary(int index) {
    return firstTemporary + 2 * index;
  }

  Code load(Type[] operands, int index) {
    return variable(operands[index].getOpcode(ILOAD), temporary(index));
  }

  /** Loads an operand as an object, or null if there is no such operand. */
  Code loadBoxed(Type[] operands, int index) {
    if (index < 0 || index >= operands.length) {
      return op(ACONST_NULL);
    }
    load(operands, index).out().valueOf(operands[index]);
    return this;
  }

  /** Loads the operands from an index on, as one array. */
  Code loadArray(Type[] operands, int from) {
    push(operands.length - from).out().newArray(OBJECT);
    for (int i = from; i < operands.length; i++) {
      op(DUP).push(i - from).loadBoxed(operands, i).op(AASTORE);
    }
    return this;
  }

  /** Loads the expected value and the operand of an access, which are the last of a call's. */
  Code loadValues(Type[] operands, Access access) {
    int count = access.kind().operands();
    loadBoxed(operands, count > 1 ? operands.length - 2 : -1);
    return loadBoxed(operands, count > 0 ? operands.length - 1 : -1);
  }

  Code loadAll(Type[] operands) {
    for (int i = 0; i < operands.length; i++) {
      load(operands, i);
    }
    return this;
  }

  /** Pushes the default value of a type. For {@code void} it still takes an instruction. */
  Code zero(Type type) {
    return switch (type.getSort()) {
      case Type.VOID -> op(NOP); // Two frames may not meet.
      case Type.LONG -> op(Opcodes.LCONST_0);
      case Type.FLOAT -> op(Opcodes.FCONST_0);
      case Type.DOUBLE -> op(Opcodes.DCONST_0);
      case Type.OBJECT, Type.ARRAY -> op(ACONST_NULL);
      default -> op(ICONST_0);
    };
  }

  /** Loads the parameters of a method, the receiver being the first of them. */
  Code loadParameters(Type[] parameters) {
    int local = 0;
    for (Type parameter : parameters) {
      variable(parameter.getOpcode(ILOAD), local);
      local += parameter.getSize();
    }
    return this;
  }

  /** The frame at the start of a method, with some things on the stack. */
  static FrameNode frame(Type[] parameters, Object... stack) {
    Object[] locals = new Object[parameters.length];
    for (int i = 0; i < locals.length; i++) {
      locals[i] =
          switch (parameters[i].getSort()) {
            case Type.LONG -> Opcodes.LONG;
            case Type.FLOAT -> Opcodes.FLOAT;
            case Type.DOUBLE -> Opcodes.DOUBLE;
            case Type.OBJECT, Type.ARRAY -> parameters[i].getInternalName();
            default -> Opcodes.INTEGER;
          };
    }
    return new FrameNode(Opcodes.F_NEW, locals.length, locals, stack.length, stack);
  }

  /** Adds a type before the parameters of a method. */
  static String withFirst(Type first, String descriptor) {
    return "(".concat(first.getDescriptor()).concat(descriptor.substring(1));
  }

  /** The receiver of a call, unless that is under construction, and then its arguments. */
  static Type[] operands(MethodInsnNode call) {
    boolean receiver = call.getOpcode() != INVOKESTATIC && !call.name.equals("<init>");
    return Type.getArgumentTypes(
        receiver ? withFirst(Type.getObjectType(call.owner), call.desc) : call.desc);
  }
}
