package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;

import dev.lockfree.verify.naming.Names;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Lets the JDK's own {@code Arrays} work on primitive arrays whose elements nobody watches. */
final class BulkCalls {
  private BulkCalls() {}

  /** Returns the code to put in place of a call of {@code Arrays}, or null if it needs none. */
  static @Nullable Code replace(TargetMethod method, MethodInsnNode call) {
    TargetClass owner = method.owner;
    if (call.desc.contains(";")
        || call.name.startsWith("parallel")
        || owner.type.name.equals(call.owner)
        || !owner.takesStaticMethods()) {
      return null;
    }
    String key = call.owner + "." + call.name + call.desc;
    MethodNode chooser = owner.helpers.get(key);
    if (chooser == null) {
      chooser =
          owner.add(
              ACC_PRIVATE | ACC_STATIC,
              "lockfree$bulk" + owner.type.methods.size(),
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
