package dev.lockfree.verify.instrument;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Sends one method's accesses, monitors, loops and calls to the hooks. */
final class MethodRewriter {
  /** The types on the stack for the array instructions, in the order of their opcodes. */
  private static final Type[] ELEMENTS = {
    Type.INT_TYPE,
    Type.LONG_TYPE,
    Type.FLOAT_TYPE,
    Type.DOUBLE_TYPE,
    Code.OBJECT,
    Type.INT_TYPE,
    Type.INT_TYPE,
    Type.INT_TYPE
  };

  final ClassRewriter owner;
  final MethodNode method;
  int line;

  /** The locals from here on are ours: what to leave at the end, then a mark for each loop. */
  private final int firstAdded;

  private int firstTemporary;

  /** In a constructor, until it has called another on {@code this}: the objects being made. */
  private int unconstructed;

  MethodRewriter(ClassRewriter owner, MethodNode method) {
    this.owner = owner;
    this.method = method;
    this.firstAdded = method.maxLocals;
    this.unconstructed = method.name.equals("<init>") ? 1 : 0;
  }

  Code code() {
    return new Code(firstTemporary);
  }

  Site site(String memberOwner, String member, Access access) {
    String file =
        Objects.toString(
            owner.type.sourceFile, owner.type.name.substring(owner.type.name.lastIndexOf('/') + 1));
    return Site.create(
        owner.type.name.replace('/', '.'), method.name, file, line, memberOwner, member, access);
  }

  Site site() {
    return site("", "", Access.READ);
  }

  /** Code that refuses to go on. For the verifier's sake it seems to leave {@code result}. */
  Code refusal(Code code, String what, Type result) {
    return code.hook("unsupported", site("", what, Access.READ)).zero(result);
  }

  void rewrite() {
    if ((method.access & ACC_NATIVE) != 0) {
      method.access &= ~(ACC_NATIVE | ACC_SYNCHRONIZED);
      Type result = Type.getReturnType(method.desc);
      Code code = refusal(code(), "calls the native method " + method.name, result);
      method.instructions = code.op(result.getOpcode(IRETURN)).instructions();
      return;
    }
    Map<AbstractInsnNode, Map<Integer, Type>> loops = LoopHeads.of(owner.type.name, method);
    firstTemporary = firstAdded + 1 + loops.size();
    int mark = firstAdded;
    CallRewriter calls = new CallRewriter(this);
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      line = instruction instanceof LineNumberNode number ? number.line : line;
      Map<Integer, Type> live = loops.get(instruction);
      if (live != null) {
        method.instructions.insertBefore(instruction, loopHead(++mark, live).instructions());
      }
      Code replacement = replace(instruction, calls);
      if (replacement != null) {
        method.instructions.insertBefore(instruction, replacement.instructions());
        method.instructions.remove(instruction);
      }
    }
    if (!loops.isEmpty() || isBracketed()) {
      addLocals();
    }
  }

  private @Nullable Code replace(AbstractInsnNode instruction, CallRewriter calls) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof FieldInsnNode field) {
      return field(field);
    } else if (instruction instanceof MethodInsnNode call) {
      unconstructed -= unconstructed > 0 && call.name.equals("<init>") ? 1 : 0;
      return calls.replace(call);
    } else if (instruction instanceof InvokeDynamicInsnNode dynamic) {
      calls.redirect(dynamic);
    } else if (opcode == Opcodes.NEW) {
      unconstructed += unconstructed > 0 ? 1 : 0;
    } else if (opcode == Opcodes.CHECKCAST && isCopied(((TypeInsnNode) instruction).desc)) {
      return code()
          .op(DUP)
          .hook("cast", site(((TypeInsnNode) instruction).desc, "", Access.READ))
          .copyOf(instruction);
    } else if (opcode == AALOAD) {
      // The real instruction gives the element its type, so a stale one is put there for a moment.
      return code().op(DUP2).hook("offerElement", site()).op(AALOAD).hook("elementTaken", site());
    } else if (opcode >= IALOAD && opcode <= SALOAD) {
      return code().hook("readElement", site()).unbox(ELEMENTS[opcode - IALOAD]);
    } else if (opcode >= IASTORE && opcode <= SASTORE) {
      return code().box(ELEMENTS[opcode - IASTORE]).hook("writeElement", site());
    } else if (opcode == Opcodes.MONITORENTER || opcode == Opcodes.MONITOREXIT) {
      return code().hook(opcode == Opcodes.MONITORENTER ? "monitorEnter" : "monitorExit", site());
    } else if (opcode >= IRETURN && opcode <= RETURN) {
      return leave(instruction);
    }
    return null;
  }

  private static boolean isCopied(String type) {
    return type.startsWith("java/util/") && Names.isRewritten(type);
  }

  private @Nullable Code field(FieldInsnNode field) {
    int opcode = field.getOpcode();
    Type type = Type.getType(field.desc);
    if (field.owner.endsWith("misc/Unsafe") && opcode == GETSTATIC) {
      return UnsafeCalls.constant(code(), field);
    }
    Hierarchy.Member member = owner.hierarchy.find(field.owner, field.name);
    boolean isStatic = opcode == GETSTATIC || opcode == PUTSTATIC;
    boolean isFinal = member != null && (member.access() & ACC_FINAL) != 0;
    if (member == null
        || !Names.isRewritten(member.owner())
        || (isStatic && isFinal)
        || (opcode == PUTFIELD && unconstructed > 0 && field.owner.equals(owner.type.name))) {
      return null;
    }
    Site site = site(member.owner(), field.name, Access.READ);
    Code code = code();
    Type[] value = {type};
    if (opcode == PUTFIELD || opcode == PUTSTATIC) {
      code.spill(value);
    }
    if (isStatic) { // A real read first, which initialises the class.
      code.copyOf(new FieldInsnNode(GETSTATIC, field.owner, field.name, field.desc));
      code.op(type.getSize() == 2 ? POP2 : POP, ACONST_NULL);
    }
    if (opcode == GETFIELD || opcode == GETSTATIC) {
      return code.hook("readField", site).unbox(type);
    }
    return isFinal
        ? code.op(DUP).loadBoxed(value, 0).hook("writeField", site).load(value, 0).copyOf(field)
        : code.loadBoxed(value, 0).hook("writeField", site);
  }

  private Code loopHead(int mark, Map<Integer, Type> live) {
    Code code = code().variable(ALOAD, mark);
    code.out.push(live.size());
    code.out.newArray(Code.OBJECT);
    int index = 0;
    for (Map.Entry<Integer, Type> local : live.entrySet()) {
      code.op(DUP).out.push(index++);
      code.variable(local.getValue().getOpcode(Opcodes.ILOAD), local.getKey());
      code.box(local.getValue()).op(Opcodes.AASTORE);
    }
    return code.hook("loopHead", site()).variable(ASTORE, mark);
  }

  /** Whether the whole body lies between two hooks. */
  private boolean isBracketed() {
    return (method.access & ACC_SYNCHRONIZED) != 0 || method.name.equals("<clinit>");
  }

  private Code leave(AbstractInsnNode exit) {
    Code code = code();
    if (method.name.equals("<clinit>") && exit.getOpcode() == ATHROW) {
      code.op(DUP).hook("failClassInit", site());
    } else if (isBracketed()) {
      code.variable(ALOAD, firstAdded)
          .hook(method.name.equals("<clinit>") ? "exitClassInit" : "monitorExit", site());
    } else if (method.name.equals("<init>") && owner.hasFinalFields()) {
      code.variable(ALOAD, 0).hook("freeze", site());
    }
    return code.copyOf(exit);
  }

  private void addLocals() {
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof FrameNode frame) {
        frame.local = withAdded(frame.local);
      }
    }
    Code entry = code();
    for (int local = firstAdded; local < firstTemporary; local++) {
      entry.op(ACONST_NULL).variable(ASTORE, local);
    }
    if (isBracketed()) {
      bracket(entry);
    }
    method.instructions.insert(entry.instructions());
  }

  private void bracket(Code entry) {
    LabelNode start = new LabelNode();
    LabelNode handler = new LabelNode();
    method.instructions.insert(start);
    method.instructions.add(handler);
    if ((owner.type.version & 0xffff) >= Opcodes.V1_6) {
      Object[] locals = withAdded(List.of()).toArray();
      method.instructions.add(
          new FrameNode(
              Opcodes.F_NEW, locals.length, locals, 1, new Object[] {"java/lang/Throwable"}));
    }
    method.instructions.add(leave(new InsnNode(ATHROW)).instructions());
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof LineNumberNode first) {
        line = first.line;
        break;
      }
    }
    if ((method.access & ACC_STATIC) == 0) {
      entry.variable(ALOAD, 0);
    } else {
      entry.out.push(Type.getObjectType(owner.type.name));
    }
    entry.op(DUP).variable(ASTORE, firstAdded);
    entry.hook(method.name.equals("<clinit>") ? "enterClassInit" : "monitorEnter", site());
    method.access &= ~ACC_SYNCHRONIZED;
  }

  private List<Object> withAdded(List<Object> locals) {
    List<Object> all = new ArrayList<>(locals);
    long used =
        locals.size()
            + locals.stream()
                .filter(t -> t.equals(Opcodes.LONG) || t.equals(Opcodes.DOUBLE))
                .count();
    all.addAll(Collections.nCopies(firstAdded - (int) used, Opcodes.TOP));
    all.addAll(Collections.nCopies(firstTemporary - firstAdded, "java/lang/Object"));
    return all;
  }
}
