package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;

import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.NullMessages;
import java.util.ArrayList;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/** The kinds of variable, and how the value of an access to one passes through its hook. */
final class VariableKind {
  static final VariableKind STATIC = new VariableKind("readStatic", "writeStatic");
  static final VariableKind FIELD = new VariableKind("readField", "writeField", DUP);
  static final VariableKind ELEMENT = new VariableKind("readElement", "writeElement", DUP2);

  private final String readHook;
  private final String writeHook;

  /** The instructions that copy what names the variable on the stack. */
  private final int[] copyAddress;

  private VariableKind(String readHook, String writeHook, int... copyAddress) {
    this.readHook = readHook;
    this.writeHook = writeHook;
    this.copyAddress = copyAddress;
  }

  /** Adds a load, and then the hook that decides its value. */
  Code read(TargetMethod target, Code code, AbstractInsnNode load, Type type, Site site) {
    if (!Code.isReference(type)) {
      return throughHook(code.op(copyAddress).copyOf(load), readHook, type, site);
    } else if (!Casts.isPossible(type)) {
      Type[] seen = {type};
      code.op(copyAddress).op(copyAddress).copyOf(load).hook(readHook, site);
      return code.spill(seen).copyOf(load).op(DUP).load(seen, 0).hook("requireSame", site);
    }
    throughHook(code.op(copyAddress).copyOf(load), readHook, type, site);
    String expression = target.expressions.get(load);
    return expression == null ? code : named(target, code, expression);
  }

  /** Adds the hook that decides the value of a store, and then the store. */
  Code write(TargetMethod target, Code code, AbstractInsnNode store, Type type, Site site) {
    Type[] value = {type};
    code.spill(value).op(copyAddress).load(value, 0);
    if (Code.isReference(type) && !Casts.isPossible(type)) {
      code.hook(writeHook, site).load(value, 0).hook("requireSame", site);
      return code.load(value, 0).copyOf(store);
    }
    return throughHook(code, writeHook, type, site).copyOf(store);
  }

  /** Replaces the value on the stack, and the address below it, by what a hook makes of them. */
  private static Code throughHook(Code code, String hook, Type type, Site site) {
    return Code.isReference(type)
        ? Casts.add(code.hook(hook, site), type)
        : code.toBits(type).hook(hook.concat("Bits"), site).fromBits(type);
  }

  /** Passes the value on the stack through a local variable. See {@link NullMessages}. */
  private static Code named(TargetMethod target, Code code, String expression) {
    int local = code.temporary(0);
    LabelNode start = new LabelNode();
    LabelNode end = new LabelNode();
    code.variable(ASTORE, local).instructions().add(start);
    code.variable(ALOAD, local).instructions().add(end);
    MethodNode method = target.node;
    method.localVariables =
        method.localVariables == null ? new ArrayList<>() : method.localVariables;
    method.localVariables.add(
        new LocalVariableNode(
            NullMessages.variableName(expression), "Ljava/lang/Object;", null, start, end, local));
    return code;
  }
}
