package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.NULL;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * What is on the operand stack before each instruction of a method, as it was before rewriting. A
 * load from an array of references needs this, since it does not name the element's type.
 */
final class OperandStacks {
  private final int[] heights;
  private final Map<AbstractInsnNode, Type> elements = new HashMap<>();

  OperandStacks(TargetClass owner, MethodNode method) {
    heights = new int[method.instructions.size()];
    if ((owner.type.version & 0xffff) >= Opcodes.V1_7) {
      followFrames(owner.type.name, method);
    } else {
      infer(owner, method);
    }
  }

  /** The height before the instruction at an index. An {@code int} or a reference counts as one. */
  int height(int index) {
    return heights[index];
  }

  /** The type of what an {@code aaload} loads; null if it has no array to load from. */
  @Nullable Type element(AbstractInsnNode load) {
    return elements.get(load);
  }

  private void followFrames(String owner, MethodNode method) {
    AnalyzerAdapter state =
        new AnalyzerAdapter(owner, method.access, method.name, method.desc, null);
    int index = 0;
    for (AbstractInsnNode instruction : method.instructions) {
      int height = state.stack == null ? 0 : state.stack.size();
      heights[index++] = height;
      if (instruction.getOpcode() == AALOAD
          && state.stack.get(height - 2) instanceof String array) {
        elements.put(instruction, Type.getType(array.substring(1)));
      }
      instruction.accept(state);
    }
  }

  /** An older class file need not have frames. */
  private void infer(TargetClass owner, MethodNode method) {
    Frame<BasicValue>[] frames = ArrayTypes.analyze(owner, method);
    for (int i = 0; i < frames.length; i++) {
      AbstractInsnNode instruction = method.instructions.get(i);
      heights[i] = frames[i] == null ? 0 : frames[i].getStackSize();
      if (instruction.getOpcode() == AALOAD && frames[i] != null) {
        Type array = frames[i].getStack(heights[i] - 2).getType();
        if (array.getSort() == Type.ARRAY) {
          elements.put(instruction, componentOf(array));
        }
      }
    }
  }

  private static Type componentOf(Type array) {
    return Type.getType(array.getDescriptor().substring(1));
  }

  /** Infers the types of arrays as the JVM does (JVMS 4.10.2). Any other object is an object. */
  private static final class ArrayTypes extends BasicInterpreter {
    private static final BasicValue NULL = new BasicValue(NULL_TYPE);

    private final Hierarchy hierarchy;

    private ArrayTypes(Hierarchy hierarchy) {
      super(Opcodes.ASM9);
      this.hierarchy = hierarchy;
    }

    static Frame<BasicValue>[] analyze(TargetClass owner, MethodNode method) {
      try {
        return new Analyzer<>(new ArrayTypes(owner.hierarchy)).analyze(owner.type.name, method);
      } catch (AnalyzerException e) {
        throw new IllegalArgumentException(e.getMessage(), e);
      }
    }

    @Override
    public BasicValue newValue(@Nullable Type type) {
      if (type != null && type.getSort() == Type.ARRAY) {
        return new BasicValue(type);
      }
      return NULL_TYPE.equals(type) ? NULL : super.newValue(type);
    }

    @Override
    public BasicValue binaryOperation(
        AbstractInsnNode instruction, BasicValue first, BasicValue second)
        throws AnalyzerException {
      if (instruction.getOpcode() != AALOAD) {
        return super.binaryOperation(instruction, first, second);
      }
      return first.getType().getSort() == Type.ARRAY
          ? newValue(componentOf(first.getType()))
          : first;
    }

    @Override
    public BasicValue merge(BasicValue first, BasicValue second) {
      if (!first.isReference() || !second.isReference()) {
        return super.merge(first, second);
      } else if (first.equals(NULL) || second.equals(NULL)) {
        return first.equals(NULL) ? second : first;
      }
      return newValue(common(first.getType(), second.getType()));
    }

    private Type common(Type first, Type second) {
      if (first.equals(second)) {
        return first;
      } else if (first.getSort() == Type.OBJECT && second.getSort() == Type.OBJECT) {
        return Type.getObjectType(
            hierarchy.commonSuperclass(first.getInternalName(), second.getInternalName()));
      } else if (holdsReferences(first) && holdsReferences(second)) {
        return Type.getType(
            "[".concat(common(componentOf(first), componentOf(second)).getDescriptor()));
      }
      return Code.OBJECT;
    }

    private static boolean holdsReferences(Type type) {
      return type.getSort() == Type.ARRAY && Code.isReference(componentOf(type));
    }
  }
}
