package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACC_TRANSIENT;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.lockfree.verify.hooks.ClassInitializer;
import dev.lockfree.verify.hooks.Loader.Member;
import dev.lockfree.verify.hooks.Shadowed;
import dev.lockfree.verify.naming.Names;
import java.util.Map;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.JSRInlinerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/** Rewrites one class: its methods, and then its names. */
final class ClassRewriter {
  private static final String SHADOW = "lockfree$shadow";
  private static final String OBJECT = "Ljava/lang/Object;";

  private final TargetClass target;
  private final Hierarchy hierarchy;
  private final ClassNode type;
  private final Pauses pauses;

  ClassRewriter(TargetClass target, Pauses pauses) {
    this.target = target;
    this.hierarchy = target.hierarchy;
    this.type = target.type;
    this.pauses = pauses;
  }

  /**
   * Returns the new class file.
   *
   * @param overflows how often each method, by name, has been too long for a class file
   */
  byte[] rewrite(Map<String, Integer> overflows) {
    type.access |= ACC_PUBLIC;
    if ((type.version & 0xffff) < Opcodes.V1_5) {
      upgrade();
    }
    if (target.companion) {
      keepStaticMethods();
    } else if (Names.isUnsafe(type.name)) {
      UnsafePass.forwardAll(type);
    }
    moveInitializer();
    addStreams();
    for (int i = 0; i < type.methods.size(); i++) { // Bridges are added on the way.
      MethodNode method = type.methods.get(i);
      if ((method.access & ACC_ABSTRACT) == 0 && !target.helpers.containsValue(method)) {
        method = withoutSubroutines(method);
        type.methods.set(i, method);
        new MethodRewriter(new TargetMethod(target, method), pauses)
            .rewrite(overflows.getOrDefault(method.name, 0));
      }
    }
    if (!target.isInterface() && !target.companion && !Names.isRewritten(type.superName)) {
      addShadow();
    }
    type.name = target.companion ? target.selfName() : type.name;
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(new ClassRemapper(writer, Names.MAPPING));
    return writer.toByteArray();
  }

  /** Class constants need Java 5, whose rules for modifiers are stricter. */
  private void upgrade() {
    type.version = Opcodes.V1_5;
    type.access &= target.isInterface() ? ~Opcodes.ACC_SUPER : ~0;
    type.innerClasses.forEach(inner -> inner.access &= ~Opcodes.ACC_SUPER);
    for (MethodNode method : type.methods) {
      method.access &=
          (method.access & ACC_ABSTRACT) != 0 ? ~(ACC_SYNCHRONIZED | Opcodes.ACC_STRICT) : ~0;
    }
  }

  private void keepStaticMethods() {
    type.access = ACC_PUBLIC | Opcodes.ACC_SUPER;
    type.interfaces.clear();
    type.innerClasses.clear();
    type.signature = null;
    type.nestHostClass = null;
    type.nestMembers = null;
    type.methods.removeIf(method -> (method.access & ACC_STATIC) == 0);
  }

  private void moveInitializer() {
    if (!hierarchy.hasMovedInitializer(type.name)) {
      return;
    }
    for (FieldNode field : type.fields) {
      field.access &= (field.access & ACC_STATIC) != 0 && field.value == null ? ~ACC_FINAL : ~0;
    }
    for (MethodNode method : type.methods) {
      if (method.name.equals("<clinit>")) {
        method.name = ClassInitializer.METHOD;
        method.access = ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC;
      }
    }
  }

  /** {@code Collection} is shared, so its default methods would make foreign streams. */
  private void addStreams() {
    String descriptor = "()Ljava/util/stream/Stream;";
    for (String name : new String[] {"stream", "parallelStream"}) {
      Member inherited = hierarchy.find(type.name, name.concat(descriptor));
      if ((type.access & ACC_ABSTRACT) == 0
          && !target.companion
          && inherited != null
          && inherited.owner().equals("java/util/Collection")) {
        final String spliterator = "Ljava/util/Spliterator;";
        Code code = new Code(1).variable(ALOAD, 0);
        code.invoke(INVOKEVIRTUAL, type.name, "spliterator", "()" + spliterator)
            .push(name.equals("stream") ? 0 : 1)
            .invoke(
                INVOKESTATIC,
                "java/util/stream/StreamSupport",
                "stream",
                "(" + spliterator + "Z)Ljava/util/stream/Stream;");
        target.add(ACC_PUBLIC, name, descriptor, code.op(ARETURN));
      }
    }
  }

  private MethodNode withoutSubroutines(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction.getOpcode() == Opcodes.JSR) {
        String[] thrown = method.exceptions.toArray(new String[0]);
        MethodNode inlined =
            new JSRInlinerAdapter(
                null, method.access, method.name, method.desc, method.signature, thrown);
        method.accept(inlined);
        return inlined;
      }
    }
    return method;
  }

  private void addShadow() {
    type.interfaces.add(Type.getInternalName(Shadowed.class));
    type.fields.add(
        new FieldNode(ACC_PRIVATE | ACC_TRANSIENT | ACC_SYNTHETIC, SHADOW, OBJECT, null, null));
    Code get = self().copyOf(new FieldInsnNode(GETFIELD, type.name, SHADOW, OBJECT));
    target.add(ACC_PUBLIC, SHADOW, "()" + OBJECT, get.op(ARETURN));
    Code set =
        self().variable(ALOAD, 1).copyOf(new FieldInsnNode(PUTFIELD, type.name, SHADOW, OBJECT));
    target.add(ACC_PUBLIC, SHADOW, "(" + OBJECT + ")V", set.op(RETURN));
    Member hash = hierarchy.find(type.name, "hashCode()I");
    if (hash != null && hash.owner().equals("java/lang/Object")) { // For callers that are foreign.
      target.add(ACC_PUBLIC, "hashCode", "()I", self().hook("identityHashCode").op(IRETURN));
    }
  }

  private static Code self() {
    return new Code(0).variable(ALOAD, 0);
  }
}
