package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.lockfree.verify.hooks.ClassInitializer;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.naming.StandIns;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Shows each instruction of a method to the {@link Passes}, and then hooks its loops, handlers and
 * ends.
 */
final class MethodRewriter {
  private final TargetMethod target;
  private final TargetClass owner;
  private final MethodNode method;
  private final Pauses pauses;

  /** The other objects whose constructors have yet to be called. */
  private int allocations;

  MethodRewriter(TargetMethod target, Pauses pauses) {
    this.target = target;
    this.owner = target.owner;
    this.method = target.node;
    this.pauses = pauses;
  }

  /**
   * Rewrites the method.
   *
   * @param overflows how often the result has been too long for a class file
   */
  void rewrite(int overflows) {
    boolean initializer =
        method.name.equals("<clinit>") || method.name.equals(ClassInitializer.METHOD);
    if ((method.access & ACC_NATIVE) != 0) {
      replaceNative();
      return;
    } else if (overflows > (initializer ? 1 : 0)) {
      replaceBody(
          target
              .refusal(target.code(), "calls " + method.name + ", which is too long to rewrite")
              .op(ACONST_NULL, ATHROW));
      return;
    } else if (method.name.equals("finalize") && method.desc.equals("()V")) {
      replaceBody(target.code().op(RETURN)); // The collector would run it, on a thread of its own.
      return;
    }
    Map<AbstractInsnNode, LoopHeads.Head> loops = LoopHeads.of(owner.type.name, method, pauses);
    target.reserveLoops(loops.size());
    int loopVariable = target.firstAdded;
    EntryAndExit ends = new EntryAndExit(target, target.firstAdded, loops.size());
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      target.line = instruction instanceof LineNumberNode number ? number.line : target.line;
      LoopHeads.Head head = loops.get(instruction);
      if (head != null) {
        method.instructions.insertBefore(
            instruction, loopHead(++loopVariable, head).instructions());
      }
      Code assumption = AssumptionMarks.before(target, instruction);
      if (assumption != null) {
        method.instructions.insertBefore(instruction, assumption.instructions());
      }
      // An initialiser that is too long is one that fills tables, which nobody else can see yet.
      Code replacement =
          overflows > 0 && ArrayPass.fills(instruction.getOpcode())
              ? null
              : replace(instruction, ends);
      if (replacement != null) {
        method.instructions.insertBefore(instruction, replacement.instructions());
        method.instructions.remove(instruction);
      }
    }
    Handlers.rewrite(target);
    ends.addPrologue();
    Synchronizers.intercept(target);
  }

  /** A stand-in's native method is the hook of its name. Any other cannot be followed. */
  private void replaceNative() {
    Code code = target.code();
    if (StandIns.of(owner.type.name) == null) {
      target.refusal(code, "calls the native method " + method.name).op(ACONST_NULL, ATHROW);
    } else {
      code.loadParameters(Type.getArgumentTypes(method.desc))
          .hook(method.name, target.site())
          .op(Type.getReturnType(method.desc).getOpcode(IRETURN));
    }
    replaceBody(code);
  }

  private void replaceBody(Code code) {
    method.access &= ~(ACC_NATIVE | ACC_SYNCHRONIZED);
    method.instructions = code.instructions();
    method.tryCatchBlocks.clear();
    method.localVariables = null;
    method.visibleLocalVariableAnnotations = null;
    method.invisibleLocalVariableAnnotations = null;
  }

  private @Nullable Code replace(AbstractInsnNode instruction, EntryAndExit ends) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof FrameNode frame) {
      List<Object> open = new ArrayList<>(frame.stack);
      open.addAll(frame.local);
      target.unconstructed = false;
      allocations = 0;
      for (int i = 0; i < open.size(); i++) {
        Object value = open.get(i);
        target.unconstructed |=
            value instanceof Integer type && type.equals(Opcodes.UNINITIALIZED_THIS);
        allocations += value instanceof LabelNode && open.indexOf(value) == i ? 1 : 0;
      }
    } else if (opcode == NEW) {
      allocations++;
    } else if (opcode >= IRETURN && opcode <= RETURN) {
      return ends.leave(opcode);
    } else if (instruction instanceof MethodInsnNode call && call.name.equals("<init>")) {
      return constructorCall(call);
    }
    return opcode < 0 ? null : Passes.replace(target, instruction);
  }

  private @Nullable Code constructorCall(MethodInsnNode call) {
    boolean ofThis = target.unconstructed && allocations == 0;
    target.unconstructed &= !ofThis;
    allocations = Math.max(0, allocations - 1);
    Code code = Passes.replace(target, call);
    if (ofThis && !Names.isRewritten(call.owner)) {
      code = code != null ? code : target.code().copyOf(call);
      code.variable(ALOAD, 0).hook("allocated");
    }
    return code;
  }

  private Code loopHead(int loopVariable, LoopHeads.Head head) {
    Map<Integer, Type> live = head.live();
    Site site = target.site();
    Code code = target.code().variable(ALOAD, loopVariable).hook("loopHead", site);
    code.op(DUP).variable(ASTORE, loopVariable);
    int references = 0;
    for (Map.Entry<Integer, Type> local : live.entrySet()) {
      Type type = local.getValue();
      code.op(DUP).variable(type.getOpcode(ILOAD), local.getKey());
      if (Code.isReference(type)) {
        references++;
        code.hook("liveReference");
      } else {
        code.toBits(type).hook("liveNumber");
      }
    }
    site.setLiveVariables(live.size() - references, references, head.omitsBackOff());
    return code.hook("loopBody");
  }
}
