package dev.lockfree.verify.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NOP;

import java.util.Set;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;

/** Lets the machine stand in for the methods of the JDK's locks, semaphores and latches. */
final class Synchronizers {
  private static final String LOCKS = "java/util/concurrent/locks/";

  private static final Set<String> CLASSES =
      Set.of(
          LOCKS + "ReentrantLock",
          LOCKS + "ReentrantReadWriteLock",
          LOCKS + "ReentrantReadWriteLock$ReadLock",
          LOCKS + "ReentrantReadWriteLock$WriteLock",
          LOCKS + "AbstractQueuedSynchronizer$ConditionObject",
          LOCKS + "AbstractQueuedLongSynchronizer$ConditionObject",
          "java/util/concurrent/Semaphore",
          "java/util/concurrent/CountDownLatch");

  /** These do not depend on the state. */
  private static final Set<String> LEFT_ALONE =
      Set.of("<init>", "newCondition", "readLock", "writeLock", "isFair");

  private Synchronizers() {}

  /** Begins a method with "if the machine models this object, return what the machine says". */
  static void intercept(TargetMethod target) {
    ClassNode type = target.owner.type;
    MethodNode method = target.node;
    if (!CLASSES.contains(type.name)
        || (method.access & (ACC_PUBLIC | ACC_PROTECTED)) == 0
        || (method.access & ACC_STATIC) != 0
        || LEFT_ALONE.contains(method.name)) {
      return;
    }
    String field = type.name.endsWith("ConditionObject") ? "this$0" : "sync";
    String descriptor = requireNonNull(target.owner.hierarchy.find(type.name, field)).descriptor();
    FieldInsnNode synchronizer = new FieldInsnNode(GETFIELD, type.name, field, descriptor);
    Type[] parameters =
        Type.getArgumentTypes(Code.withFirst(Type.getObjectType(type.name), method.desc));
    Type result = Type.getReturnType(method.desc);
    LabelNode original = new LabelNode();
    Code code = target.code().variable(ALOAD, 0).copyOf(synchronizer).hook("isModelled");
    code.instructions().add(new JumpInsnNode(IFEQ, original));
    code.loadParameters(parameters)
        .spill(parameters)
        .variable(ALOAD, 0)
        .op(DUP)
        .copyOf(synchronizer);
    code.loadArray(parameters, 1).hook("synchronizer", target.site());
    code.unbox(result).op(result.getOpcode(IRETURN)).instructions().add(original);
    code.instructions().add(Code.frame(parameters));
    method.instructions.insert(code.op(NOP).instructions());
  }
}
