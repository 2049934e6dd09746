package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.NEW;

import dev.lockfree.verify.hooks.Abort;
import dev.lockfree.verify.naming.NullMessages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Keeps a method's own exception handlers from noticing the explorer.
 *
 * <p>None of them, not even a {@code finally}, is run for an {@link Abort}. An entry ahead of them
 * all leads it to a rethrow that is outside their ranges. Reflection may wrap one in what a handler
 * does take, but the head of a loop, like any hook that could wait, then throws it afresh. The
 * handlers that rewriting adds later, around a whole body or a foreign call, still run.
 */
final class Handlers {
  private static final String ABORT = Type.getInternalName(Abort.class);
  private static final String THROWABLE = "java/lang/Throwable";

  /** The handlers that may be given an exception which {@link NullMessages} restores. */
  private static final Set<String> SEE_MESSAGES =
      Set.of(
          THROWABLE,
          "java/lang/Exception",
          "java/lang/RuntimeException",
          "java/lang/NullPointerException",
          "java/lang/ReflectiveOperationException",
          "java/lang/reflect/InvocationTargetException");

  private Handlers() {}

  static void rewrite(TargetMethod target) {
    List<TryCatchBlockNode> entries = target.node.tryCatchBlocks;
    if (entries.isEmpty()) {
      return;
    }
    List<TryCatchBlockNode> ahead = new ArrayList<>();
    Map<List<Object>, LabelNode> rethrows = new HashMap<>();
    Set<LabelNode> restoring = new HashSet<>();
    for (TryCatchBlockNode entry : entries) {
      if (entry.type == null
          || entry.type.equals(THROWABLE)
          || entry.type.equals("java/lang/Error")) {
        List<Object> locals = unconstructedLocals(entry.handler);
        if (!rethrows.containsKey(locals)) {
          rethrows.put(locals, addRethrow(target, locals));
        }
        ahead.add(new TryCatchBlockNode(entry.start, entry.end, rethrows.get(locals), ABORT));
      }
      if (entry.type != null && SEE_MESSAGES.contains(entry.type) && restoring.add(entry.handler)) {
        restoreMessage(target, entry);
      }
    }
    entries.addAll(0, ahead);
  }

  private static @Nullable FrameNode frameAt(LabelNode handler) {
    for (AbstractInsnNode next = handler; next.getOpcode() < 0; next = next.getNext()) {
      if (next instanceof FrameNode frame) {
        return frame;
      }
    }
    return null;
  }

  /**
   * A handler needs no locals to rethrow, but its frame must say if {@code this} is unconstructed.
   */
  private static List<Object> unconstructedLocals(LabelNode handler) {
    FrameNode frame = frameAt(handler);
    List<Object> locals = new ArrayList<>();
    if (frame != null && frame.local.contains(Opcodes.UNINITIALIZED_THIS)) {
      locals.addAll(frame.local);
    }
    return locals;
  }

  private static LabelNode addRethrow(TargetMethod target, List<Object> locals) {
    InsnList code = target.node.instructions;
    LabelNode rethrow = new LabelNode();
    code.add(rethrow);
    if (target.owner.hasFrames()) {
      code.add(
          new FrameNode(
              Opcodes.F_NEW, locals.size(), locals.toArray(), 1, new Object[] {THROWABLE}));
    }
    code.add(new InsnNode(ATHROW));
    return rethrow;
  }

  private static void restoreMessage(TargetMethod target, TryCatchBlockNode entry) {
    AbstractInsnNode first = entry.handler;
    while (first.getOpcode() < 0) {
      first = first.getNext();
    }
    // A frame may know an object under construction by the label of its NEW, which must stay.
    if (first.getOpcode() != NEW) {
      Code code = target.code().hook("caught");
      code.out().checkCast(Type.getObjectType(caughtType(target, entry)));
      target.node.instructions.insertBefore(first, code.instructions());
    }
  }

  /** The type that the verifier gives to the exception, for all the entries of a handler. */
  private static String caughtType(TargetMethod target, TryCatchBlockNode entry) {
    FrameNode frame = frameAt(entry.handler);
    if (frame != null) {
      return (String) frame.stack.get(0);
    }
    String type = entry.type;
    for (TryCatchBlockNode other : target.node.tryCatchBlocks) {
      if (other.handler == entry.handler) {
        type =
            target.owner.hierarchy.commonSuperclass(
                type, other.type == null ? THROWABLE : other.type);
      }
    }
    return type;
  }
}
