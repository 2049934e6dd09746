package dev.lockfree.verify.rewrite;

import static dev.lockfree.verify.rewrite.JdkCall.SYSTEM;
import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.Names;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The making of arrays, and reads and writes of their elements, one at a time or in bulk. */
final class ArrayPass implements Pass {
  /** The types on the stack for the array instructions, in the order of their opcodes. */
  private static final Type[] ELEMENTS = {
    Type.INT_TYPE,
    Type.LONG_TYPE,
    Type.FLOAT_TYPE,
    Type.DOUBLE_TYPE,
    Code.OBJECT,
    Type.INT_TYPE,
    Type.INT_TYPE,
    Type.INT_TYPE
  };

  @Override
  public boolean takes(int opcode) {
    return (opcode >= IALOAD && opcode <= SALOAD) || fills(opcode);
  }

  /** Whether an instruction makes an array, or stores in one. */
  static boolean fills(int opcode) {
    return (opcode >= IASTORE && opcode <= SASTORE) || opcode == NEWARRAY || opcode == ANEWARRAY;
  }

  @Override
  public Code instruction(TargetMethod method, AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    Code code = method.code();
    if (opcode == NEWARRAY || opcode == ANEWARRAY) {
      return code.copyOf(instruction).op(DUP).hook("allocated");
    }
    Site site = method.site();
    if (opcode >= IASTORE) {
      return VariableKind.ELEMENT.write(
          method, code, instruction, ELEMENTS[opcode - IASTORE], site);
    }
    Type type =
        opcode == AALOAD
            ? requireNonNull(method.stacks).element(instruction)
            : ELEMENTS[opcode - IALOAD];
    return type == null
        ? code.op(opcode)
        : VariableKind.ELEMENT.read(method, code, instruction, type, site);
  }

  @Override
  public @Nullable Code call(JdkCall call) {
    if (call.name().equals(SYSTEM + ".arraycopy")) {
      return call.toHook();
    }
    return call.declarer().equals("java/util/Arrays") ? bulk(call.method(), call.node()) : null;
  }

  /** Lets the JDK's own {@code Arrays} work on primitive arrays whose elements nobody watches. */
  private static @Nullable Code bulk(TargetMethod method, MethodInsnNode call) {
    TargetClass owner = method.owner;
    if (call.desc.contains(";")
        || call.name.startsWith("parallel")
        || owner.type.name.equals(call.owner)
        || !owner.takesStaticMethods()) {
      return null;
    }
    String key = String.join(" ", call.owner, call.name, call.desc);
    MethodNode chooser = owner.helpers.get(key);
    if (chooser == null) {
      chooser =
          owner.add(
              ACC_PRIVATE | ACC_STATIC,
              owner.newName("lockfree$bulk"),
              call.desc,
              choice(owner, call));
      owner.helpers.put(key, chooser);
    }
    return method.code().copyOf(owner.callOf(chooser));
  }

  private static Code choice(TargetClass owner, MethodInsnNode call) {
    Type[] parameters = Type.getArgumentTypes(call.desc);
    Type result = Type.getReturnType(call.desc);
    LabelNode watched = new LabelNode();
    Code code = new Code(0);
    int local = 0;
    for (Type parameter : parameters) {
      if (parameter.getSort() == Type.ARRAY) {
        code.variable(ALOAD, local).push(result.getSort() == Type.VOID ? 1 : 0).hook("isBulk");
        code.instructions().add(new JumpInsnNode(IFEQ, watched));
      }
      local += parameter.getSize();
    }
    code.loadParameters(parameters)
        .invoke(INVOKESTATIC, Names.REAL + call.owner, call.name, call.desc);
    if (result.getSort() == Type.ARRAY) {
      code.op(DUP).hook("allocated");
    }
    code.op(result.getOpcode(IRETURN)).instructions().add(watched);
    if (owner.hasFrames()) {
      code.instructions().add(Code.frame(parameters));
    }
    return code.loadParameters(parameters).copyOf(call).op(result.getOpcode(IRETURN));
  }
}
