package dev.lockfree.verify.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.ICONST_5;
import static org.objectweb.asm.Opcodes.IDIV;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IREM;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LDIV;
import static org.objectweb.asm.Opcodes.LOOKUPSWITCH;
import static org.objectweb.asm.Opcodes.LREM;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.lockfree.verify.hooks.Loader.Member;
import dev.lockfree.verify.naming.Names;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/**
 * Finds the instructions that only decide how long a thread backs off. They are what is left when a
 * method is sliced for its effects, with the weak control closure of Danicic et al. (2011).
 */
final class Pauses {
  private static final int NONE = -1;
  private static final int MANY = -2;

  /** Calls that a thread could as well leave out, and that cannot throw. */
  private static final Set<String> IDLE =
      Set.of(
          "java/lang/Thread.yield",
          "java/lang/Thread.onSpinWait",
          "java/util/concurrent/locks/LockSupport.parkNanos",
          "java/lang/System.nanoTime",
          "java/lang/Math.min",
          "java/lang/Math.max",
          "java/lang/Math.abs",
          "java/lang/Math.pow");

  private final Hierarchy hierarchy;
  private final Map<String, Boolean> known = new HashMap<>();

  Pauses(Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
  }

  /**
   * Returns the instructions that bear on what a method does, or null if it never pauses.
   *
   * @param edges the method's flow of control when nothing is thrown
   */
  @Nullable BitSet slice(String owner, MethodNode method, List<int[]> edges)
      throws AnalyzerException {
    InsnList code = method.instructions;
    boolean pauses = false;
    for (AbstractInsnNode instruction : code) {
      pauses = pauses || (instruction instanceof MethodInsnNode call && isIdle(call));
    }
    if (!pauses) {
      return null;
    }
    Sources sources = new Sources(code);
    new Analyzer<>(sources).analyze(owner, method);
    BitSet slice = new BitSet();
    for (int i = 0; i < code.size(); i++) {
      if (!isIdle(code.get(i))) {
        sources.addWithOperands(i, slice);
      }
    }
    for (boolean grown = true; grown; ) {
      grown = false;
      int[] next = nextInSlice(slice, edges, code.size());
      for (int[] edge : edges) {
        if (next[edge[0]] == MANY && next[edge[1]] >= 0) { // A branch that chooses between effects.
          sources.addWithOperands(edge[0], slice);
          grown = true;
        }
      }
    }
    return slice;
  }

  /** For each instruction, the first of the slice that control can come to from there. */
  private static int[] nextInSlice(BitSet slice, List<int[]> edges, int size) {
    int[] next = new int[size];
    for (int i = 0; i < size; i++) {
      next[i] = slice.get(i) ? i : NONE;
    }
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int i = edges.size() - 1; i >= 0; i--) {
        int from = edges.get(i)[0];
        int found = next[edges.get(i)[1]];
        if (!slice.get(from) && found != NONE && next[from] != found && next[from] != MANY) {
          next[from] = next[from] == NONE ? found : MANY;
          changed = true;
        }
      }
    }
    return next;
  }

  /** Whether a loop can go round outside the slice, and so is itself a pause that has to end. */
  static boolean isPause(int head, BitSet slice, List<int[]> edges) {
    BitSet reached = new BitSet();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int[] edge : edges) {
        if ((edge[0] == head || reached.get(edge[0]))
            && !slice.get(edge[0])
            && !reached.get(edge[1])) {
          reached.set(edge[1]);
          changed = true;
        }
      }
    }
    return reached.get(head);
  }

  private boolean isIdle(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      return isIdle(call);
    } else if (instruction instanceof FieldInsnNode field) {
      Member member =
          opcode == GETSTATIC && field.desc.length() == 1
              ? hierarchy.find(field.owner, field.name)
              : null;
      return member != null && (member.access() & ACC_FINAL) != 0;
    } else if (opcode == IDIV || opcode == LDIV || opcode == IREM || opcode == LREM) {
      return isConstantOtherThanZero(instruction.getPrevious());
    }
    return opcode <= ALOAD
        || (opcode >= ISTORE && opcode <= ASTORE)
        || (opcode >= POP && opcode <= LOOKUPSWITCH)
        || opcode == IFNULL
        || opcode == IFNONNULL;
  }

  private static boolean isConstantOtherThanZero(AbstractInsnNode instruction) {
    if (instruction instanceof LdcInsnNode constant) {
      return constant.cst instanceof Number number && number.longValue() != 0;
    } else if (instruction instanceof IntInsnNode constant) {
      return constant.operand != 0;
    }
    return instruction.getOpcode() >= ICONST_1 && instruction.getOpcode() <= ICONST_5;
  }

  private boolean isIdle(MethodInsnNode call) {
    if (Names.isJdk(call.owner)) {
      return IDLE.contains(String.join(".", call.owner, call.name));
    } else if (call.desc.contains(";") || call.desc.contains("[") || call.name.equals("<init>")) {
      return false;
    }
    String key = String.join(" ", call.owner, call.name, call.desc);
    Boolean idle = known.putIfAbsent(key, false); // A recursive method may never return.
    if (idle == null) {
      idle = hasIdleBody(call);
      known.put(key, idle);
    }
    return idle;
  }

  private boolean hasIdleBody(MethodInsnNode call) {
    Member member = hierarchy.find(call.owner, call.name + call.desc);
    if (member == null
        || (member.access() & (ACC_STATIC | ACC_PRIVATE)) == 0
        || (member.access() & (ACC_NATIVE | ACC_SYNCHRONIZED)) != 0) {
      return false;
    }
    MethodNode body = new MethodNode(member.access(), call.name, call.desc, null, null);
    new ClassReader(requireNonNull(hierarchy.bytes(member.owner())))
        .accept(
            new ClassVisitor(Opcodes.ASM9) {
              @Override
              public @Nullable MethodVisitor visitMethod(
                  int access, String name, String descriptor, String signature, String[] thrown) {
                return name.equals(call.name) && descriptor.equals(call.desc) ? body : null;
              }
            },
            ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    for (AbstractInsnNode instruction : body.instructions) {
      int opcode = instruction.getOpcode();
      if ((opcode < IRETURN || opcode > RETURN) && !isIdle(instruction)) {
        return false;
      }
    }
    return true;
  }

  /** Notes which instructions give each its operands. */
  private static final class Sources extends SourceInterpreter {
    private final InsnList code;
    private final BitSet[] operands;

    Sources(InsnList code) {
      super(Opcodes.ASM9);
      this.code = code;
      this.operands = new BitSet[code.size()];
      for (int i = 0; i < operands.length; i++) {
        operands[i] = new BitSet();
      }
    }

    void addWithOperands(int instruction, BitSet slice) {
      BitSet open = new BitSet();
      for (int next = instruction; next >= 0; next = open.nextSetBit(0)) {
        slice.set(next);
        open.or(operands[next]);
        open.andNot(slice);
      }
    }

    private void use(AbstractInsnNode instruction, List<? extends SourceValue> values) {
      for (SourceValue value : values) {
        for (AbstractInsnNode source : value.insns) {
          operands[code.indexOf(instruction)].set(code.indexOf(source));
        }
      }
    }

    @Override
    public SourceValue copyOperation(AbstractInsnNode instruction, SourceValue value) {
      use(instruction, List.of(value));
      return super.copyOperation(instruction, value);
    }

    @Override
    public SourceValue unaryOperation(AbstractInsnNode instruction, SourceValue value) {
      use(instruction, List.of(value));
      return super.unaryOperation(instruction, value);
    }

    @Override
    public SourceValue binaryOperation(
        AbstractInsnNode instruction, SourceValue first, SourceValue second) {
      use(instruction, List.of(first, second));
      return super.binaryOperation(instruction, first, second);
    }

    @Override
    public SourceValue ternaryOperation(
        AbstractInsnNode instruction, SourceValue first, SourceValue second, SourceValue third) {
      use(instruction, List.of(first, second, third));
      return super.ternaryOperation(instruction, first, second, third);
    }

    @Override
    public SourceValue naryOperation(
        AbstractInsnNode instruction, List<? extends SourceValue> values) {
      use(instruction, values);
      return super.naryOperation(instruction, values);
    }
  }
}
