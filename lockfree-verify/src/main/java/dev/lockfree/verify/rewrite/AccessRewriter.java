package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IASTORE;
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
import org.objectweb.asm.tree.FieldInsnNode;

/** Announces one method's reads and writes of fields and of array elements. */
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

  private final TargetMethod target;
  private final TargetClass owner;

  AccessRewriter(TargetMethod target) {
    this.target = target;
    this.owner = target.owner;
  }

  Code loadElement(int opcode) {
    return target.code().op(DUP2).hook("readElement", target.site()).op(opcode);
  }

  Code storeElement(int opcode) {
    Type[] value = {ELEMENTS[opcode - IASTORE]};
    Code code = target.code().spill(value).op(DUP2);
    return announce(code, value, "writeElement", target.site()).load(value, 0).op(opcode);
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
    Type[] value = {Type.getType(field.desc)};
    boolean reads = opcode == GETFIELD || opcode == GETSTATIC;
    if (isStatic) {
      boolean moved = owner.hierarchy.hasMovedInitializer(member.owner());
      if (!(member.owner().equals(owner.type.name) && (target.node.access & ACC_STATIC) != 0)) {
        target.initialize(code, member.owner());
      }
      if ((member.access() & ACC_FINAL) != 0 && (reads || !moved)) {
        boolean keeps = !reads && Code.isReference(value[0]);
        return (keeps ? code.op(DUP).hook("constant", target.site()) : code).copyOf(field);
      } else if (!moved) { // A real read first, so that the JVM initialises the class.
        code.copyOf(new FieldInsnNode(GETSTATIC, field.owner, field.name, field.desc));
        code.op(value[0].getSize() == 2 ? POP2 : POP);
      }
    }
    Site site = target.site(member.owner(), field.name, field.desc);
    String kind = isStatic ? "Static" : "Field";
    if (reads) {
      return (isStatic ? code : code.op(DUP)).hook("read" + kind, site).copyOf(field);
    }
    code.spill(value);
    return announce(isStatic ? code : code.op(DUP), value, "write" + kind, site)
        .load(value, 0)
        .copyOf(field);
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

  private static Code announce(Code code, Type[] value, String hook, Site site) {
    code.load(value, 0);
    return Code.isReference(value[0])
        ? code.hook(hook, site)
        : code.toBits(value[0]).hook(hook + "Bits", site);
  }
}
