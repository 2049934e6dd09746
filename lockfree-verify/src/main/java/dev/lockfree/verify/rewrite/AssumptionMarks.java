package dev.lockfree.verify.rewrite;

import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.scenario.Assumption;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Finds the instructions whose result the machine fixes, where no other hook would tell of that.
 */
final class AssumptionMarks {
  private static final String CONCURRENT = "java/util/concurrent/";

  private AssumptionMarks() {}

  /** Returns the code to put before an instruction, or null if it meets no assumption. */
  static @Nullable Code before(TargetMethod method, AbstractInsnNode instruction) {
    Assumption.Kind kind = null;
    String owner = "";
    if (instruction instanceof MethodInsnNode call) {
      kind = ofCall(method.owner.type, call);
      owner = call.owner;
    } else if (instruction instanceof FieldInsnNode field
        && field.getOpcode() == Opcodes.GETSTATIC) {
      kind = field.owner.startsWith("java/util/") ? ofConstant(field.name) : null;
    }
    return kind == null ? null : method.code().hook("assume", method.site(owner, kind.name(), ""));
  }

  /** The JDK's initialisers run once, so what they fix counts where it is used. */
  private static Assumption.@Nullable Kind ofConstant(String name) {
    return switch (name) {
      case "NCPU", "common", "ASYNC_POOL" -> Assumption.Kind.PROCESSORS;
      case "SALT32L" -> Assumption.Kind.HASHES; // The order of Set.of and Map.of.
      default -> null;
    };
  }

  private static Assumption.@Nullable Kind ofCall(ClassNode caller, MethodInsnNode call) {
    if (call.name.equals("<init>") && call.owner.equals(caller.superName) && isFinalized(caller)) {
      return Assumption.Kind.FINALIZERS;
    } else if (!call.owner.startsWith("java")) {
      return null;
    }
    return switch (call.owner.concat(".").concat(call.name)) {
      case "java/lang/Runtime.availableProcessors" -> Assumption.Kind.PROCESSORS;
      case "java/lang/Runtime.addShutdownHook" -> Assumption.Kind.SHUTDOWN_HOOKS;
      case "java/lang/ref/Cleaner.register" -> Assumption.Kind.FINALIZERS;
      case "java/lang/ref/WeakReference.<init>",
          "java/lang/ref/SoftReference.<init>",
          "java/lang/ref/PhantomReference.<init>" ->
          Assumption.Kind.WEAK_REFERENCES;
      case "java/util/Random.<init>" -> call.desc.equals("()V") ? Assumption.Kind.RANDOM : null;
      case CONCURRENT + "ThreadLocalRandom.current",
          CONCURRENT + "ThreadLocalRandom.nextSecondarySeed" ->
          Assumption.Kind.RANDOM;
      // A stream's lock is unseen, though it is held while arguments are formatted; so is a
      // blocker.
      case "java/io/PrintStream.printf",
          "java/io/PrintStream.format",
          CONCURRENT + "locks/LockSupport.getBlocker" ->
          Assumption.Kind.TRUSTED_CLASS;
      default -> setsJdkState(caller, call) ? Assumption.Kind.TRUSTED_CLASS : null;
    };
  }

  private static boolean isFinalized(ClassNode type) {
    for (MethodNode method : type.methods) {
      if (method.name.equals("finalize") && method.desc.equals("()V")) {
        return !Names.isJdk(type.name);
      }
    }
    return false;
  }

  /**
   * The static state of a class that is not rewritten, such as the default time zone, is unseen.
   */
  private static boolean setsJdkState(ClassNode caller, MethodInsnNode call) {
    return call.getOpcode() == Opcodes.INVOKESTATIC
        && (call.name.startsWith("set") || call.name.startsWith("register"))
        && !call.owner.startsWith("java/lang/")
        && Names.isJdk(call.owner)
        && !Names.isCopied(call.owner)
        && !Names.isJdk(caller.name);
  }
}
