package dev.lockfree.verify.instrument;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACC_TRANSIENT;

import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/** Rewrites one class: its methods, and then its names. */
final class ClassRewriter {
  private static final String SHADOW = "lockfree$shadow";
  private static final String OBJECT = "Ljava/lang/Object;";

  final Hierarchy hierarchy;
  final ClassNode type = new ClassNode();

  ClassRewriter(Hierarchy hierarchy, byte[] original) {
    this.hierarchy = hierarchy;
    new ClassReader(original).accept(type, ClassReader.EXPAND_FRAMES);
  }

  byte[] rewrite() {
    type.access |= ACC_PUBLIC; // Rewritten code casts to types that it only passed along before.
    if ((type.version & 0xffff) < Opcodes.V1_5) {
      type.version = Opcodes.V1_5; // The first with class constants.
    }
    for (int i = 0; i < type.methods.size(); i++) { // Bridges are added on the way.
      MethodNode method = type.methods.get(i);
      if ((method.access & (ACC_ABSTRACT | ACC_NATIVE)) != ACC_ABSTRACT) {
        new MethodRewriter(this, method).rewrite();
      }
    }
    if (!isInterface() && !Names.isRewritten(type.superName)) {
      addShadow();
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(new ClassRemapper(writer, new Names()));
    return writer.toByteArray();
  }

  boolean isInterface() {
    return (type.access & ACC_INTERFACE) != 0;
  }

  boolean hasFinalFields() {
    return type.fields.stream()
        .anyMatch(field -> (field.access & (ACC_FINAL | ACC_STATIC)) == ACC_FINAL);
  }

  /** Adds a method that only makes a call, so that a method reference's call is rewritten too. */
  Handle bridge(Handle target, String descriptor, int line) {
    String name = "lockfree$bridge" + type.methods.size();
    GeneratorAdapter code = add(ACC_PRIVATE | ACC_STATIC, name, descriptor);
    code.visitLineNumber(line, code.mark());
    code.loadArgs();
    int opcode =
        target.getTag() == Opcodes.H_INVOKESTATIC
            ? Opcodes.INVOKESTATIC
            : target.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
    code.visitMethodInsn(
        opcode, target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
    code.returnValue();
    int slots = Type.getArgumentsAndReturnSizes(descriptor) >> 2;
    code.visitMaxs(slots + 2, slots);
    return new Handle(Opcodes.H_INVOKESTATIC, type.name, name, descriptor, isInterface());
  }

  private GeneratorAdapter add(int access, String name, String descriptor) {
    MethodNode method = new MethodNode(access | ACC_SYNTHETIC, name, descriptor, null, null);
    type.methods.add(method);
    return new GeneratorAdapter(method, method.access, name, descriptor);
  }

  private void addShadow() {
    type.interfaces.add(Type.getInternalName(Shadowed.class));
    type.fields.add(
        new FieldNode(ACC_PRIVATE | ACC_TRANSIENT | ACC_SYNTHETIC, SHADOW, OBJECT, null, null));
    GeneratorAdapter get = add(ACC_PUBLIC, SHADOW, "()" + OBJECT);
    get.loadThis();
    get.visitFieldInsn(Opcodes.GETFIELD, type.name, SHADOW, OBJECT);
    get.returnValue();
    GeneratorAdapter set = add(ACC_PUBLIC, SHADOW, "(" + OBJECT + ")V");
    set.loadThis();
    set.loadArg(0);
    set.visitFieldInsn(Opcodes.PUTFIELD, type.name, SHADOW, OBJECT);
    set.returnValue();
    Hierarchy.Member hash = hierarchy.find(type.name, "hashCode()I");
    if (hash != null && hash.owner().equals("java/lang/Object")) {
      GeneratorAdapter code = add(ACC_PUBLIC, "hashCode", "()I"); // For callers that are foreign.
      code.loadThis();
      code.push(0);
      code.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          Type.getInternalName(SystemHooks.class),
          "identityHashCode",
          "(" + OBJECT + "I)I",
          false);
      code.returnValue();
    }
  }
}
