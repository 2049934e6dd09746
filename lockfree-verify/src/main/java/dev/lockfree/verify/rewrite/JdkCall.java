package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.INVOKESPECIAL;

import dev.lockfree.verify.hooks.Loader.Member;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.Names;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A call of a method that one of the JDK's classes declares.
 *
 * @param method the method that makes it
 * @param name the declarer, a dot, and the name of the method that is called
 */
record JdkCall(TargetMethod method, MethodInsnNode node, String declarer, String name) {
  static final String OBJECT = "java/lang/Object";
  static final String SYSTEM = "java/lang/System";
  static final String THREAD = "java/lang/Thread";
  static final String TIME_UNIT = "java/util/concurrent/TimeUnit";
  static final String LANG_ACCESS = "jdk/internal/access/JavaLangAccess";

  /** Returns null if the method is not the JDK's, or is named by its copy already. */
  static @Nullable JdkCall of(TargetMethod method, MethodInsnNode node) {
    if (node.owner.startsWith(Names.PREFIX)) {
      return null;
    }
    String declarer = declarer(method.owner.hierarchy, node.owner, node.name, node.desc);
    return Names.isJdk(declarer)
        ? new JdkCall(method, node, declarer, declarer.concat(".").concat(node.name))
        : null;
  }

  /** The class that declares the method which a call names, or the named class if it is missing. */
  static String declarer(Hierarchy hierarchy, String owner, String name, String descriptor) {
    if (owner.startsWith("[")) {
      return OBJECT;
    } else if (name.equals("<init>")
        || (owner.startsWith("java/lang/") && !ForeignCalls.mayMatter(Type.getObjectType(owner)))) {
      return owner; // Reading the files of String and the boxes would slow the start.
    }
    Member member = hierarchy.find(owner, name.concat(descriptor));
    return member == null ? owner : member.owner();
  }

  Code code() {
    return method.code();
  }

  Site site() {
    return method.site();
  }

  Type[] operands() {
    return Code.operands(node);
  }

  Type result() {
    return Type.getReturnType(node.desc);
  }

  /** Whether it is a call by {@code super}, or of a constructor. */
  boolean isSpecial() {
    return node.getOpcode() == INVOKESPECIAL;
  }

  /** Whether its name begins with any of these. */
  boolean isAmong(String[] prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** Replaces it by the hook of the same name, which takes the same operands. */
  Code toHook() {
    return toHook(node.name);
  }

  Code toHook(String hook) {
    return code().hook(hook, site());
  }

  /** Gives a hook the receiver, if there is one, and then a timeout's parts as objects. */
  Code toTimedHook(String hook) {
    Type[] parts = Type.getArgumentTypes(node.desc);
    return code().spill(parts).loadBoxed(parts, 0).loadBoxed(parts, 1).hook(hook, site());
  }

  /** Adds the call itself to some code, with the hooks that it needs if it is foreign. */
  Code addTo(Code code) {
    Code foreign = asForeign();
    code.instructions().add((foreign != null ? foreign : code().copyOf(node)).instructions());
    return code;
  }

  /** Surrounds it with the hooks of a foreign call. Null if it is none, or cannot matter. */
  @Nullable Code asForeign() {
    return Names.isCopied(declarer) ? null : new ForeignCalls(method, node, declarer).replace();
  }
}
