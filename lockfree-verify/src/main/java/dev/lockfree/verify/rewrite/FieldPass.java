package dev.lockfree.verify.rewrite;

import static dev.lockfree.verify.rewrite.JdkCall.OBJECT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Loader.Member;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.Names;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;

/** Reads and writes of fields, and the cloning that copies them. */
final class FieldPass implements Pass {
  @Override
  public boolean takes(int opcode) {
    return opcode >= GETSTATIC && opcode <= PUTFIELD;
  }

  @Override
  public @Nullable Code instruction(TargetMethod method, AbstractInsnNode instruction) {
    FieldInsnNode field = (FieldInsnNode) instruction;
    TargetClass owner = method.owner;
    int opcode = field.getOpcode();
    boolean isStatic = opcode == GETSTATIC || opcode == PUTSTATIC;
    if (isStatic && Names.isJdk(field.owner) && !Names.isCopied(field.owner)) {
      return null;
    }
    Member member = owner.hierarchy.find(field.owner, field.name);
    if (member != null && !Names.isRewritten(member.owner())) {
      return isStatic || (member.access() & (ACC_FINAL | Opcodes.ACC_VOLATILE)) != 0
          ? null
          : foreignField(method, field);
    } else if (member == null
        || (opcode == PUTFIELD && method.unconstructed && field.owner.equals(owner.type.name))) {
      return null;
    }
    Code code = method.code();
    Type type = Type.getType(field.desc);
    boolean reads = opcode == GETFIELD || opcode == GETSTATIC;
    if (isStatic) {
      boolean moved = owner.hierarchy.hasMovedInitializer(member.owner());
      if (!(member.owner().equals(owner.type.name) && (method.node.access & ACC_STATIC) != 0)) {
        method.initialize(code, member.owner());
      }
      if ((member.access() & ACC_FINAL) != 0 && (reads || !moved)) {
        boolean keeps = !reads && Code.isReference(type);
        return (keeps ? code.op(DUP).hook("constant", method.site()) : code).copyOf(field);
      } else if (!moved && !reads) { // A real read first, so that the JVM initialises the class.
        code.copyOf(new FieldInsnNode(GETSTATIC, field.owner, field.name, field.desc));
        code.op(type.getSize() == 2 ? POP2 : POP);
      }
    }
    Site site = method.site(member.owner(), field.name, field.desc);
    VariableKind kind = isStatic ? VariableKind.STATIC : VariableKind.FIELD;
    return reads
        ? kind.read(method, code, field, type, site)
        : kind.write(method, code, field, type, site);
  }

  /** A foreign class's public or protected field is part of its object's one variable. */
  private static Code foreignField(TargetMethod method, FieldInsnNode field) {
    Site site = method.site(field.owner, field.name, field.desc);
    boolean writes = field.getOpcode() == PUTFIELD;
    site.setAccess(writes ? Access.WRITE : Access.READ);
    Type[] value = writes ? new Type[] {Type.getType(field.desc)} : new Type[0];
    return method
        .code()
        .spill(value)
        .op(DUP)
        .hook("foreignField", site)
        .loadAll(value)
        .copyOf(field);
  }

  @Override
  public @Nullable Code call(JdkCall call) {
    return call.name().equals(OBJECT + ".clone")
        ? call.code().op(DUP).copyOf(call.node()).hook("cloned", call.site())
        : null;
  }
}
