package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.lockfree.verify.hooks.ClassInitializer;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.naming.StandIns;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Goes through one method, and has each instruction that matters replaced by one with hooks. */
final class MethodRewriter {
  private final TargetMethod target;
  private final TargetClass owner;
  private final MethodNode method;
  private final Pauses pauses;

  /** In a constructor: whether it has yet to call another on {@code this}. */
  private boolean unconstructed;

  /** The other objects whose constructors have yet to be called. */
  private int allocations;

  MethodRewriter(TargetMethod target, Pauses pauses) {
    this.target = target;
    this.owner = target.owner;
    this.method = target.node;
    this.pauses = pauses;
    this.unconstructed = method.name.equals("<init>");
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
    Map<AbstractInsnNode, Map<Integer, Type>> loops = LoopHeads.of(owner.type.name, method, pauses);
    target.reserveLoops(loops.size());
    int loopVariable = target.firstAdded;
    CallRewriter calls = new CallRewriter(target);
    AccessRewriter accesses = new AccessRewriter(target);
    EntryAndExit ends = new EntryAndExit(target, target.firstAdded, loops.size());
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      target.line = instruction instanceof LineNumberNode number ? number.line : target.line;
      Map<Integer, Type> live = loops.get(instruction);
      if (live != null) {
        method.instructions.insertBefore(
            instruction, loopHead(++loopVariable, live).instructions());
      }
      // An initialiser that is too long is one that fills tables, which nobody else can see yet.
      int opcode = instruction.getOpcode();
      boolean fills = (opcode >= IASTORE && opcode <= SASTORE) || isArrayAllocation(opcode);
      Code replacement =
          overflows > 0 && fills ? null : replace(instruction, calls, accesses, ends);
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

  private static boolean isArrayAllocation(int opcode) {
    return opcode == Opcodes.NEWARRAY || opcode == Opcodes.ANEWARRAY;
  }

  private @Nullable Code replace(
      AbstractInsnNode instruction,
      CallRewriter calls,
      AccessRewriter accesses,
      EntryAndExit ends) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof FrameNode frame) {
      Set<Object> open = new HashSet<>(frame.stack);
      open.addAll(frame.local);
      unconstructed = open.contains(Opcodes.UNINITIALIZED_THIS);
      allocations = 0;
      for (Object value : open) {
        allocations += value instanceof LabelNode ? 1 : 0;
      }
    } else if (instruction instanceof FieldInsnNode field) {
      return accesses.field(field, unconstructed);
    } else if (instruction instanceof MethodInsnNode call) {
      return call.name.equals("<init>") ? constructorCall(call, calls) : calls.replace(call);
    } else if (instruction instanceof InvokeDynamicInsnNode dynamic) {
      return DynamicCalls.replace(target, dynamic, calls);
    } else if (instruction instanceof LdcInsnNode load
        && load.cst instanceof ConstantDynamic constant) {
      return DynamicCalls.constant(target, constant);
    } else if (opcode == NEW) {
      allocations++;
    } else if (isArrayAllocation(opcode)) {
      return target.code().copyOf(instruction).op(DUP).hook("allocated");
    } else if (instruction instanceof TypeInsnNode test && Names.isCopied(test.desc)) {
      return typeTest(test);
    } else if (opcode >= IALOAD && opcode <= SALOAD) {
      return accesses.loadElement(instruction);
    } else if (opcode >= IASTORE && opcode <= SASTORE) {
      return accesses.storeElement(instruction);
    } else if (opcode == Opcodes.MONITORENTER || opcode == Opcodes.MONITOREXIT) {
      return target
          .code()
          .hook(opcode == Opcodes.MONITORENTER ? "monitorEnter" : "monitorExit", target.site());
    } else if (opcode >= IRETURN && opcode <= RETURN) {
      return ends.leave(opcode);
    }
    return null;
  }

  private @Nullable Code constructorCall(MethodInsnNode call, CallRewriter calls) {
    boolean ofThis = unconstructed && allocations == 0;
    unconstructed &= !ofThis;
    allocations = Math.max(0, allocations - 1);
    Code code = calls.replace(call);
    if (ofThis && !Names.isRewritten(call.owner)) {
      code = code != null ? code : target.code().copyOf(call);
      code.variable(ALOAD, 0).hook("allocated");
    }
    return code;
  }

  /** Foreign code makes the JDK's own collections, which are not instances of their copies. */
  private @Nullable Code typeTest(TypeInsnNode test) {
    if (Names.isJdk(owner.type.name) || !test.desc.startsWith("java/util/")) {
      return null;
    }
    Site site = target.site(test.desc, "", "");
    return test.getOpcode() == Opcodes.CHECKCAST
        ? target.code().op(DUP).hook("cast", site).copyOf(test)
        : target.code().op(DUP).hook("isOriginal", site).op(SWAP).copyOf(test).op(Opcodes.IOR);
  }

  private Code loopHead(int loopVariable, Map<Integer, Type> live) {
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
    site.setLiveVariables(live.size() - references, references);
    return code.hook("loopBody");
  }
}
