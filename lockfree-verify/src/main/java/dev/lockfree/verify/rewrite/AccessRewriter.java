package dev.lockfree.verify.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Loader.Member;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.naming.NullMessages;
import java.util.ArrayList;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/** Passes the value of each read and write of a field or an array's element through a hook. */
final class AccessRewriter {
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

  /** A kind of variable: its hooks, and the instructions that copy what names one on the stack. */
  private record Variable(String read, String write, int[] copyAddress) {
    static final Variable STATIC = new Variable("readStatic", "writeStatic", new int[0]);
    static final Variable FIELD = new Variable("readField", "writeField", new int[] {DUP});
    static final Variable ELEMENT = new Variable("readElement", "writeElement", new int[] {DUP2});
  }

  private final TargetMethod target;
  private final TargetClass owner;
  private final @Nullable OperandStacks stacks;
  private final Map<AbstractInsnNode, String> expressions;

  /** To be called before the method's instructions change. */
  AccessRewriter(TargetMethod target) {
    this.target = target;
    this.owner = target.owner;
    this.stacks = loadsReferences(target.node) ? new OperandStacks(owner, target.node) : null;
    this.expressions = ReadExpressions.of(target.node, stacks);
  }

  private static boolean loadsReferences(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction.getOpcode() == AALOAD) {
        return true;
      }
    }
    return false;
  }

  Code loadElement(AbstractInsnNode load) {
    int opcode = load.getOpcode();
    Type type = opcode == AALOAD ? requireNonNull(stacks).element(load) : ELEMENTS[opcode - IALOAD];
    Site site = target.site();
    return type == null
        ? target.code().op(opcode)
        : read(target.code(), load, type, Variable.ELEMENT, site);
  }

  Code storeElement(AbstractInsnNode store) {
    return write(
        target.code(),
        store,
        ELEMENTS[store.getOpcode() - IASTORE],
        Variable.ELEMENT,
        target.site());
  }

  /** With {@code unconstructed}, this is a constructor that has yet to call another. */
  @Nullable Code field(FieldInsnNode field, boolean unconstructed) {
    int opcode = field.getOpcode();
    boolean isStatic = opcode == GETSTATIC || opcode == PUTSTATIC;
    if (isStatic && Names.isJdk(field.owner)) {
      Code special = CallRewriter.staticField(target, field);
      if (special != null || !Names.isCopied(field.owner)) {
        return special;
      }
    }
    Member member = owner.hierarchy.find(field.owner, field.name);
    if (member != null && !Names.isRewritten(member.owner())) {
      return isStatic || (member.access() & (ACC_FINAL | Opcodes.ACC_VOLATILE)) != 0
          ? null
          : foreignField(field);
    } else if (member == null
        || (opcode == PUTFIELD && unconstructed && field.owner.equals(owner.type.name))) {
      return null;
    }
    Code code = target.code();
    Type type = Type.getType(field.desc);
    boolean reads = opcode == GETFIELD || opcode == GETSTATIC;
    if (isStatic) {
      boolean moved = owner.hierarchy.hasMovedInitializer(member.owner());
      if (!(member.owner().equals(owner.type.name) && (target.node.access & ACC_STATIC) != 0)) {
        target.initialize(code, member.owner());
      }
      if ((member.access() & ACC_FINAL) != 0 && (reads || !moved)) {
        boolean keeps = !reads && Code.isReference(type);
        return (keeps ? code.op(DUP).hook("constant", target.site()) : code).copyOf(field);
      } else if (!moved && !reads) { // A real read first, so that the JVM initialises the class.
        code.copyOf(new FieldInsnNode(GETSTATIC, field.owner, field.name, field.desc));
        code.op(type.getSize() == 2 ? POP2 : POP);
      }
    }
    Site site = target.site(member.owner(), field.name, field.desc);
    Variable variable = isStatic ? Variable.STATIC : Variable.FIELD;
    return reads
        ? read(code, field, type, variable, site)
        : write(code, field, type, variable, site);
  }

  private Code read(Code code, AbstractInsnNode load, Type type, Variable variable, Site site) {
    if (!Code.isReference(type)) {
      return throughHook(code.op(variable.copyAddress).copyOf(load), variable.read, type, site);
    } else if (!Casts.isPossible(type)) {
      Type[] seen = {type};
      code.op(variable.copyAddress).op(variable.copyAddress).copyOf(load).hook(variable.read, site);
      return code.spill(seen).copyOf(load).op(DUP).load(seen, 0).hook("requireSame", site);
    }
    throughHook(code.op(variable.copyAddress).copyOf(load), variable.read, type, site);
    String expression = expressions.get(load);
    return expression == null ? code : named(code, expression);
  }

  private Code write(Code code, AbstractInsnNode store, Type type, Variable variable, Site site) {
    Type[] value = {type};
    code.spill(value).op(variable.copyAddress).load(value, 0);
    if (Code.isReference(type) && !Casts.isPossible(type)) {
      code.hook(variable.write, site).load(value, 0).hook("requireSame", site);
      return code.load(value, 0).copyOf(store);
    }
    return throughHook(code, variable.write, type, site).copyOf(store);
  }

  /** Replaces the value on the stack, and the address below it, by what a hook makes of them. */
  private static Code throughHook(Code code, String hook, Type type, Site site) {
    return Code.isReference(type)
        ? Casts.add(code.hook(hook, site), type)
        : code.toBits(type).hook(hook.concat("Bits"), site).fromBits(type);
  }

  /** Passes the value on the stack through a local variable. See {@link NullMessages}. */
  private Code named(Code code, String expression) {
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

  /** A foreign class's public or protected field is part of its object's one variable. */
  private Code foreignField(FieldInsnNode field) {
    Site site = target.site(field.owner, field.name, field.desc);
    boolean writes = field.getOpcode() == PUTFIELD;
    site.setAccess(writes ? Access.WRITE : Access.READ);
    Type[] value = writes ? new Type[] {Type.getType(field.desc)} : new Type[0];
    return target
        .code()
        .spill(value)
        .op(DUP)
        .hook("foreignField", site)
        .loadAll(value)
        .copyOf(field);
  }
}
