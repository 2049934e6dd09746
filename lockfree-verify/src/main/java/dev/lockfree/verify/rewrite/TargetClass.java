package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;

import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.Names;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A class that is being rewritten: what passes may ask of it, and add to it. */
final class TargetClass {
  final Hierarchy hierarchy;
  final Site.Table sites;
  final ClassNode type = new ClassNode();

  /** The methods that have been added and are not to be rewritten, by what each stands for. */
  final Map<String, MethodNode> helpers = new HashMap<>();

  /** Whether only the static methods of a shared interface are wanted, as a class. */
  final boolean companion;

  TargetClass(byte[] original, Hierarchy hierarchy, Site.Table sites) {
    this.hierarchy = hierarchy;
    this.sites = sites;
    new ClassReader(original).accept(type, ClassReader.EXPAND_FRAMES);
    this.companion = !Names.isRewritten(type.name);
  }

  /** The name by which the class calls its own static methods. */
  String selfName() {
    return companion ? Names.PREFIX + type.name : type.name;
  }

  boolean isInterface() {
    return (type.access & ACC_INTERFACE) != 0;
  }

  boolean hasFrames() {
    return (type.version & 0xffff) >= Opcodes.V1_6;
  }

  boolean takesStaticMethods() {
    return !isInterface() || (type.version & 0xffff) >= Opcodes.V1_8;
  }

  boolean hasFinalFields() {
    for (FieldNode field : type.fields) {
      if ((field.access & (ACC_FINAL | ACC_STATIC)) == ACC_FINAL) {
        return true;
      }
    }
    return false;
  }

  /** Adds a method that only makes a call, so that a method reference's call is rewritten too. */
  Handle bridge(Handle target, String descriptor, int line) {
    Code code = new Code(0);
    code.out().visitLineNumber(line, code.out().mark());
    int opcode = target.isInterface() ? INVOKEINTERFACE : INVOKEVIRTUAL;
    if (target.getTag() == Opcodes.H_NEWINVOKESPECIAL) {
      code.out().newInstance(Type.getObjectType(target.getOwner()));
      code.op(DUP);
      opcode = INVOKESPECIAL;
    } else if (target.getTag() == Opcodes.H_INVOKESTATIC) {
      opcode = INVOKESTATIC;
    }
    code.loadParameters(Type.getArgumentTypes(descriptor))
        .copyOf(
            new MethodInsnNode(
                opcode,
                target.getOwner(),
                target.getName(),
                target.getDesc(),
                target.isInterface()))
        .op(Type.getReturnType(descriptor).getOpcode(IRETURN));
    String name = newName("lockfree$bridge");
    add(ACC_PRIVATE | ACC_STATIC, name, descriptor, code);
    return new Handle(Opcodes.H_INVOKESTATIC, selfName(), name, descriptor, isInterface());
  }

  /** A name for the next method that is added. */
  String newName(String prefix) {
    return prefix + type.methods.size();
  }

  MethodNode add(int access, String name, String descriptor, Code code) {
    MethodNode method = new MethodNode(access | ACC_SYNTHETIC, name, descriptor, null, null);
    method.instructions = code.instructions();
    method.maxLocals = Type.getArgumentsAndReturnSizes(descriptor) >> 2;
    method.maxStack = method.maxLocals + 2;
    type.methods.add(method);
    return method;
  }

  /** A call of a static method that has been added. */
  MethodInsnNode callOf(MethodNode added) {
    return new MethodInsnNode(INVOKESTATIC, selfName(), added.name, added.desc, isInterface());
  }
}
