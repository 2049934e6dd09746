package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INSTANCEOF;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.lockfree.verify.hooks.Loader.Member;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.Names;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Mends what renaming the JDK's classes would break, where a copy meets a class that is shared. */
final class CopyPass implements Pass {
  @Override
  public boolean takes(int opcode) {
    return opcode == CHECKCAST || opcode == INSTANCEOF;
  }

  /** Foreign code makes the JDK's own collections, which are not instances of their copies. */
  @Override
  public @Nullable Code instruction(TargetMethod method, AbstractInsnNode instruction) {
    TypeInsnNode test = (TypeInsnNode) instruction;
    if (!test.desc.startsWith("java/util/")
        || !Names.isCopied(test.desc)
        || Names.isJdk(method.owner.type.name)) {
      return null;
    }
    Site site = method.site(test.desc, "", "");
    Code code = method.code().op(DUP);
    return test.getOpcode() == CHECKCAST
        ? code.hook("cast", site).copyOf(test)
        : code.hook("isOriginal", site).op(SWAP).copyOf(test).op(IOR);
  }

  @Override
  public @Nullable Code call(JdkCall call) {
    MethodInsnNode node = call.node();
    if (Names.isCopied(call.declarer())) {
      return null;
    } else if (isClosedException(call.method(), node)) {
      return newException(call.method(), node);
    } else if (node.itf
        && node.getOpcode() == INVOKESTATIC
        && Names.hasCompanion(call.declarer())) {
      return call.code()
          .invoke(INVOKESTATIC, Names.PREFIX.concat(call.declarer()), node.name, node.desc);
    }
    return null;
  }

  /** Exceptions are shared, so a copy is outside the package that some constructors are for. */
  private static boolean isClosedException(TargetMethod method, MethodInsnNode call) {
    if (!call.name.equals("<init>")
        || !call.owner.endsWith("Exception")
        || !Names.isJdk(method.owner.type.name)) {
      return false;
    }
    Member member = method.owner.hierarchy.find(call.owner, call.name.concat(call.desc));
    return member != null && (member.access() & Opcodes.ACC_PUBLIC) == 0;
  }

  /** Makes an exception by a public constructor, from a message and a cause if there are any. */
  private static Code newException(TargetMethod method, MethodInsnNode call) {
    Type[] operands = Code.operands(call);
    Code code = method.code().spill(operands);
    String both = "(Ljava/lang/String;Ljava/lang/Throwable;)V";
    Member open = method.owner.hierarchy.find(call.owner, "<init>" + both);
    if (open != null && open.owner().equals(call.owner)) {
      return code.loadBoxed(operands, 0)
          .loadBoxed(operands, 1)
          .invoke(INVOKESPECIAL, call.owner, "<init>", both);
    }
    return code.op(DUP)
        .loadBoxed(operands, 0)
        .invoke(INVOKESPECIAL, call.owner, "<init>", "(Ljava/lang/String;)V")
        .loadBoxed(operands, 1)
        .invoke(
            INVOKEVIRTUAL,
            "java/lang/Throwable",
            "initCause",
            "(Ljava/lang/Throwable;)Ljava/lang/Throwable;")
        .op(POP);
  }
}
