package dev.lockfree.verify.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_5;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ACMPEQ;
import static org.objectweb.asm.Opcodes.IF_ACMPNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INSTANCEOF;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SIPUSH;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Words a read as the JVM does when it finds null there, as in {@code this.table[i].next} (JEP
 * 358). See {@link NullMessages}.
 */
final class ReadExpressions {
  /** The JVM follows an expression so far, and no further. */
  private static final int MAX_DEPTH = 5;

  private static final int UNKNOWN = -1;
  private static final String LANG = "java.lang.";

  private final MethodNode method;
  private final InsnList code;
  private final @Nullable OperandStacks stacks;

  private ReadExpressions(MethodNode method, @Nullable OperandStacks stacks) {
    this.method = method;
    this.code = method.instructions;
    this.stacks = stacks;
  }

  /**
   * Words each read of a reference that the code may dereference without storing it first.
   *
   * @param stacks null if the method has no {@code aaload}
   */
  static Map<AbstractInsnNode, String> of(MethodNode method, @Nullable OperandStacks stacks) {
    Map<AbstractInsnNode, String> expressions = new HashMap<>();
    ReadExpressions words = new ReadExpressions(method, stacks);
    for (AbstractInsnNode read = method.instructions.getFirst();
        read != null;
        read = read.getNext()) {
      if (readsReference(read) && mayDereference(read.getNext())) {
        StringBuilder text = new StringBuilder();
        words.describe(method.instructions.indexOf(read), MAX_DEPTH, text);
        expressions.put(read, text.toString());
      }
    }
    return expressions;
  }

  private static boolean readsReference(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    return opcode == AALOAD
        || ((opcode == GETFIELD || opcode == GETSTATIC)
            && ((FieldInsnNode) instruction).desc.length() > 1);
  }

  /** False if the instruction takes the top of the stack, and may be given null. */
  private static boolean mayDereference(AbstractInsnNode next) {
    return switch (next.getOpcode()) {
      case CHECKCAST -> mayDereference(next.getNext());
      case ASTORE,
          AASTORE,
          PUTFIELD,
          PUTSTATIC,
          ARETURN,
          POP,
          INSTANCEOF,
          IFNULL,
          IFNONNULL,
          IF_ACMPEQ,
          IF_ACMPNE ->
          false;
      default -> !(next instanceof MethodInsnNode call) || call.desc.startsWith("()");
    };
  }

  /**
   * Appends the words for what the instruction at an index pushes. Returns false if it has none.
   */
  private boolean describe(int index, int depth, StringBuilder text) {
    if (index == UNKNOWN || depth == 0) {
      return false;
    }
    AbstractInsnNode source = code.get(index);
    int opcode = source.getOpcode();
    if (source instanceof FieldInsnNode field && opcode == GETSTATIC) {
      text.append(className(field.owner)).append('.').append(field.name);
    } else if (source instanceof FieldInsnNode field && opcode == GETFIELD) {
      text.append(describe(top(index), depth - 1, text) ? "." : "").append(field.name);
    } else if (opcode == AALOAD || opcode == IALOAD) {
      int load = code.get(index - 1).getOpcode() == DUP2 ? index - 1 : index;
      text.append(describe(belowTop(load), depth - 1, text) ? "[" : "...[");
      text.append(describe(top(load), depth, text) ? "]" : "...]");
    } else if (opcode == ALOAD || opcode == ILOAD) {
      variable(((VarInsnNode) source).var, index, text);
    } else if (opcode >= ICONST_M1 && opcode <= ICONST_5) {
      text.append(opcode - ICONST_0);
    } else if (opcode == BIPUSH || opcode == SIPUSH) {
      text.append(((IntInsnNode) source).operand);
    } else if (source instanceof MethodInsnNode call && !call.desc.endsWith(")V")) {
      call(call, text);
    } else {
      return false;
    }
    return true;
  }

  /** The instruction that pushed what is on top of the stack before the one at an index. */
  private int top(int index) {
    for (int i = index - 1; i >= 0; i--) {
      AbstractInsnNode previous = code.get(i);
      int opcode = previous.getOpcode();
      if (previous instanceof LabelNode label && isJumpedTo(label)) {
        return UNKNOWN;
      } else if ((opcode == ASTORE || opcode == ISTORE) && code.get(i - 1).getOpcode() == DUP) {
        i--; // An assignment inside an expression.
      } else if (opcode >= 0 && opcode != CHECKCAST && opcode != DUP) {
        return i;
      }
    }
    return UNKNOWN;
  }

  private boolean isJumpedTo(LabelNode label) {
    for (AbstractInsnNode instruction : code) {
      if (instruction instanceof JumpInsnNode jump && jump.label == label) {
        return true;
      }
    }
    return false;
  }

  /** The instruction that pushed the value below the top. */
  private int belowTop(int index) {
    OperandStacks known = requireNonNull(stacks);
    for (int i = index - 1; i >= 0; i--) {
      if (code.get(i).getOpcode() >= 0 && known.height(i) < known.height(index)) {
        return top(i);
      }
    }
    return UNKNOWN;
  }

  private void variable(int local, int index, StringBuilder text) {
    if (method.localVariables != null) {
      for (LocalVariableNode variable : method.localVariables) {
        if (variable.index == local
            && code.indexOf(variable.start) <= index
            && index < code.indexOf(variable.end)) {
          text.append(variable.name);
          return;
        }
      }
    }
    int parameter = isWrittenBefore(local, index) ? UNKNOWN : parameterAt(local);
    if (parameter == UNKNOWN) {
      text.append("<local").append(local).append('>');
    } else if (parameter == 0) {
      text.append("this");
    } else {
      text.append("<parameter").append(parameter).append('>');
    }
  }

  private boolean isWrittenBefore(int local, int index) {
    for (int i = 0; i < index; i++) {
      if (code.get(i) instanceof VarInsnNode store
          && store.getOpcode() >= ISTORE
          && store.var == local) {
        return true;
      }
    }
    return false;
  }

  /** The number of the parameter that a local begins as, the receiver's being 0. */
  private int parameterAt(int local) {
    int next = (method.access & ACC_STATIC) == 0 ? 1 : 0;
    if (local < next) {
      return 0;
    }
    Type[] parameters = Type.getArgumentTypes(method.desc);
    for (int i = 0; i < parameters.length; next += parameters[i++].getSize()) {
      if (next == local) {
        return i + 1;
      }
    }
    return UNKNOWN;
  }

  private static void call(MethodInsnNode call, StringBuilder text) {
    text.append(className(call.owner)).append('.').append(call.name).append('(');
    String separator = "";
    for (Type parameter : Type.getArgumentTypes(call.desc)) {
      String name = parameter.getClassName();
      boolean common = name.startsWith(LANG + "Object") || name.startsWith(LANG + "String");
      text.append(separator).append(common ? name.substring(LANG.length()) : name);
      separator = ", ";
    }
    text.append(')');
  }

  private static String className(String internal) {
    String name = Type.getObjectType(internal).getClassName();
    return name.equals(LANG + "Object") || name.equals(LANG + "String")
        ? name.substring(LANG.length())
        : name;
  }
}
