package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.IFNONNULL;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The list of all passes. The first that replaces an instruction has it. */
final class Passes {
  private static final Pass[] ALL = {
    new HandlePass(),
    new UnsafePass(),
    new MonitorPass(),
    new ThreadPass(),
    new ClockPass(),
    new EnvironmentPass(),
    new ReflectionPass(),
    new DynamicPass(),
    new ArrayPass(),
    // These take whole classes, of which the passes above have had some members.
    new JvmServicePass(),
    new RefusalPass(),
    new CopyPass(),
    new FieldPass(),
    new ForeignPass()
  };

  private static final Pass[][] BY_OPCODE = new Pass[IFNONNULL + 1][];

  static {
    for (int opcode = 0; opcode < BY_OPCODE.length; opcode++) {
      List<Pass> taking = new ArrayList<>();
      for (Pass pass : ALL) {
        if (pass.takes(opcode)) {
          taking.add(pass);
        }
      }
      BY_OPCODE[opcode] = taking.toArray(new Pass[0]);
    }
  }

  private Passes() {}

  /** Returns the code to put in place of an instruction, or null if it needs none. */
  static @Nullable Code replace(TargetMethod method, AbstractInsnNode instruction) {
    for (Pass pass : BY_OPCODE[instruction.getOpcode()]) {
      Code code = pass.instruction(method, instruction);
      if (code != null) {
        return code;
      }
    }
    JdkCall call = instruction instanceof MethodInsnNode node ? JdkCall.of(method, node) : null;
    for (int i = 0; call != null && i < ALL.length; i++) {
      Code code = ALL[i].call(call);
      if (code != null) {
        return code;
      }
    }
    return null;
  }
}
