package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;

import dev.lockfree.verify.hooks.ClassInitializer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Adds what a method does as it begins and ends: it sets up the added locals, initialises its
 * class, takes and leaves its monitor, and freezes final fields.
 */
final class EntryAndExit {
  private final TargetMethod target;
  private final TargetClass owner;
  private final MethodNode method;

  /** The added locals: the monitor to leave or the object to freeze, then one for each loop. */
  private final int firstAdded;

  private final int loops;

  EntryAndExit(TargetMethod target, int firstAdded, int loops) {
    this.target = target;
    this.owner = target.owner;
    this.method = target.node;
    this.firstAdded = firstAdded;
    this.loops = loops;
  }

  /** Whether the whole body lies between two hooks. */
  private boolean isBracketed() {
    return (method.access & ACC_SYNCHRONIZED) != 0 || method.name.equals("<clinit>");
  }

  /** Returns the code for a return or a throw that leaves the method. */
  Code leave(int opcode) {
    Code code = target.code();
    if (method.name.equals("<clinit>")) {
      code.hook("exitClassInit");
    } else if (isBracketed()) {
      code.variable(ALOAD, firstAdded).hook("monitorExit", target.site());
    } else if (method.name.equals("<init>") && owner.hasFinalFields()) {
      code.variable(ALOAD, firstAdded).hook("freeze", target.site());
    }
    return code.op(opcode);
  }

  void addPrologue() {
    int line = 0;
    for (AbstractInsnNode instruction : method.instructions) {
      line = line == 0 && instruction instanceof LineNumberNode first ? first.line : line;
    }
    target.line = line;
    Code entry = target.code();
    entry.out().visitLineNumber(line, entry.out().mark());
    boolean constructor = method.name.equals("<init>");
    boolean freezes = constructor && owner.hasFinalFields();
    if (loops > 0 || isBracketed() || freezes) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof FrameNode frame) {
          boolean early = frame.local.contains(Opcodes.UNINITIALIZED_THIS);
          frame.local = withAdded(frame.local, freezes && early);
        }
      }
      for (int local = firstAdded; local <= firstAdded + loops; local++) {
        (freezes && local == firstAdded ? entry.variable(ALOAD, 0) : entry.op(ACONST_NULL))
            .variable(ASTORE, local);
      }
    }
    if (constructor
        || ((method.access & ACC_STATIC) != 0 && !method.name.equals(ClassInitializer.METHOD))) {
      target.initialize(entry, owner.type.name);
    }
    if (isBracketed()) {
      bracket(entry);
    }
    if (entry.instructions().getLast().getOpcode() >= 0) {
      method.instructions.insert(entry.instructions());
    }
  }

  private void bracket(Code entry) {
    LabelNode start = new LabelNode();
    LabelNode handler = new LabelNode();
    method.instructions.insert(start);
    method.instructions.add(handler);
    if (owner.hasFrames()) {
      Object[] locals = withAdded(List.of(), false).toArray();
      method.instructions.add(
          new FrameNode(
              Opcodes.F_NEW, locals.length, locals, 1, new Object[] {"java/lang/Throwable"}));
    }
    method.instructions.add(leave(ATHROW).instructions());
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
    if (method.name.equals("<clinit>")) {
      entry.hook("enterClassInit");
      return;
    } else if ((method.access & ACC_STATIC) == 0) {
      entry.variable(ALOAD, 0);
    } else {
      entry.out().push(Type.getObjectType(owner.type.name));
    }
    entry.op(DUP).variable(ASTORE, firstAdded).hook("monitorEnter", target.site());
    method.access &= ~ACC_SYNCHRONIZED;
  }

  private List<Object> withAdded(List<Object> locals, boolean keepsUnconstructedThis) {
    List<Object> all = new ArrayList<>(locals);
    int used = 0;
    for (Object local : locals) {
      used += local.equals(Opcodes.LONG) || local.equals(Opcodes.DOUBLE) ? 2 : 1;
    }
    all.addAll(Collections.nCopies(firstAdded - used, Opcodes.TOP));
    all.add(keepsUnconstructedThis ? Opcodes.UNINITIALIZED_THIS : "java/lang/Object");
    all.addAll(Collections.nCopies(loops, "java/lang/Object"));
    return all;
  }
}
