package dev.lockfree.verify.rewrite;

import dev.lockfree.verify.naming.Names;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** Finds where a method's loops begin, and the local variables that matter there. */
final class LoopHeads {
  private static final LabelNode[] NOWHERE = {};

  /**
   * The head of a loop.
   *
   * @param live the variables that matter there, with their types
   * @param omitsBackOff whether that leaves out some which only say how long the thread backs off
   */
  record Head(Map<Integer, Type> live, boolean omitsBackOff) {}

  private LoopHeads() {}

  /** Maps the first instruction of each loop to its head. */
  static Map<AbstractInsnNode, Head> of(String owner, MethodNode method, Pauses pauses) {
    Map<AbstractInsnNode, Head> loops = new HashMap<>();
    InsnList code = method.instructions;
    BitSet heads = new BitSet();
    for (AbstractInsnNode instruction : code) {
      for (LabelNode target : targets(instruction)) {
        if (code.indexOf(target) <= code.indexOf(instruction)) {
          heads.set(code.indexOf(target));
        }
      }
    }
    if (heads.isEmpty()) {
      return loops;
    }
    List<int[]> edges = new ArrayList<>();
    List<int[]> throwing = new ArrayList<>();
    Frame<BasicValue>[] frames;
    BitSet slice;
    try {
      frames = analyze(owner, method, edges, throwing);
      slice = Names.isJdk(owner) ? null : pauses.slice(owner, method, edges);
    } catch (AnalyzerException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
    List<int[]> all = new ArrayList<>(throwing);
    all.addAll(edges);
    BitSet[] read = liveness(code, all, null);
    BitSet[] needed = slice == null ? read : liveness(code, all, slice);
    for (int head = heads.nextSetBit(0); head >= 0; head = heads.nextSetBit(head + 1)) {
      if (frames[head] == null) {
        continue;
      }
      Map<Integer, Type> variables = new TreeMap<>();
      BitSet live = (slice == null || Pauses.isPause(head, slice, edges) ? read : needed)[head];
      for (int local = live.nextSetBit(0); local >= 0; local = live.nextSetBit(local + 1)) {
        variables.put(local, frames[head].getLocal(local).getType());
      }
      AbstractInsnNode first = code.get(head);
      for (; first.getOpcode() < 0; first = first.getNext()) {
        if (first instanceof FrameNode frame) {
          dropUnconstructed(frame, variables);
        }
      }
      variables.values().removeAll(Collections.singleton(null));
      // A frame may know an object under construction by the label of its NEW, which must stay.
      loops.put(
          first.getOpcode() == Opcodes.NEW ? first.getNext() : first,
          new Head(variables, !live.equals(read[head])));
    }
    return loops;
  }

  /** An object whose constructor has not been called cannot be passed to a hook. */
  private static void dropUnconstructed(FrameNode frame, Map<Integer, Type> variables) {
    int local = 0;
    for (Object type : frame.local) {
      if (type instanceof LabelNode
          || type.equals(Opcodes.UNINITIALIZED_THIS)
          || type.equals(Opcodes.TOP)) {
        variables.remove(local);
      }
      local += type.equals(Opcodes.LONG) || type.equals(Opcodes.DOUBLE) ? 2 : 1;
    }
  }

  private static LabelNode[] targets(AbstractInsnNode instruction) {
    if (instruction instanceof JumpInsnNode jump) {
      return new LabelNode[] {jump.label};
    } else if (instruction instanceof TableSwitchInsnNode table) {
      return cases(table.labels, table.dflt);
    } else if (instruction instanceof LookupSwitchInsnNode lookup) {
      return cases(lookup.labels, lookup.dflt);
    }
    return NOWHERE;
  }

  private static LabelNode[] cases(List<LabelNode> labels, LabelNode otherwise) {
    LabelNode[] all = labels.toArray(new LabelNode[labels.size() + 1]);
    all[labels.size()] = otherwise;
    return all;
  }

  private static Frame<BasicValue>[] analyze(
      String owner, MethodNode method, List<int[]> edges, List<int[]> throwing)
      throws AnalyzerException {
    return new Analyzer<>(new BasicInterpreter()) {
      @Override
      protected void newControlFlowEdge(int from, int to) {
        edges.add(new int[] {from, to});
      }

      @Override
      protected boolean newControlFlowExceptionEdge(int from, int to) {
        return throwing.add(new int[] {from, to});
      }
    }.analyze(owner, method);
  }

  /** If there is a slice, reads outside it do not count. */
  private static BitSet[] liveness(InsnList code, List<int[]> edges, @Nullable BitSet slice) {
    BitSet[] live = new BitSet[code.size()];
    for (int i = 0; i < live.length; i++) {
      live[i] = new BitSet();
    }
    BitSet incoming = new BitSet();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int i = edges.size() - 1; i >= 0; i--) {
        int from = edges.get(i)[0];
        incoming.clear();
        incoming.or(live[edges.get(i)[1]]);
        // An increment is no read, since a counter that nothing else reads does not matter.
        if (code.get(from) instanceof VarInsnNode variable) {
          if (variable.getOpcode() > Opcodes.ALOAD) {
            incoming.clear(variable.var);
          } else if (slice == null || slice.get(from)) {
            incoming.set(variable.var);
          }
        }
        incoming.andNot(live[from]);
        changed |= !incoming.isEmpty();
        live[from].or(incoming);
      }
    }
    return live;
  }
}
