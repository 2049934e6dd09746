package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.AALOAD;

import dev.lockfree.verify.hooks.Site;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** A method that is being rewritten, and the place in it that the rewriting has come to. */
final class TargetMethod {
  final TargetClass owner;
  final MethodNode node;

  /** The locals from here on are ours: the monitor to leave at the end, then one for each loop. */
  final int firstAdded;

  /** Null if it loads from no array of references. */
  final @Nullable OperandStacks stacks;

  /** See {@link ReadExpressions}. */
  final Map<AbstractInsnNode, String> expressions;

  int line;

  /** In a constructor: whether it has yet to call another on {@code this}. */
  boolean unconstructed;

  private int firstTemporary;

  TargetMethod(TargetClass owner, MethodNode node) {
    this.owner = owner;
    this.node = node;
    this.firstAdded = Math.max(node.maxLocals, Type.getArgumentsAndReturnSizes(node.desc) >> 2);
    this.firstTemporary = firstAdded + 1;
    this.unconstructed = node.name.equals("<init>");
    this.stacks = loadsReferences(node) ? new OperandStacks(owner, node) : null;
    this.expressions = ReadExpressions.of(node, stacks);
  }

  private static boolean loadsReferences(MethodNode node) {
    for (AbstractInsnNode instruction = node.instructions.getFirst();
        instruction != null;
        instruction = instruction.getNext()) {
      if (instruction.getOpcode() == AALOAD) {
        return true;
      }
    }
    return false;
  }

  /** Sets aside a local for each loop, before any code is made. */
  void reserveLoops(int loops) {
    firstTemporary += loops;
  }

  Code code() {
    return new Code(firstTemporary);
  }

  Site site() {
    ClassNode type = owner.type;
    String file =
        type.sourceFile != null
            ? type.sourceFile
            : type.name.substring(type.name.lastIndexOf('/') + 1);
    return owner.sites.add(type.name.replace('/', '.'), node.name, file, line);
  }

  Site site(String memberOwner, String member, String descriptor) {
    Site site = site();
    site.setMember(memberOwner, member, descriptor);
    return site;
  }

  /** A site that reads an object, as turning it into text does. */
  Site siteOfLook() {
    Site site = site("java/lang/String", "valueOf", "(Ljava/lang/Object;)Ljava/lang/String;");
    site.setCall(1, false, false);
    return site;
  }

  /** Code that refuses to go on. */
  Code refusal(Code code, String what) {
    return code.hook("unsupported", site("", what, ""));
  }

  /** Adds the initialisation of a class, if the machine runs that. */
  void initialize(Code code, String type) {
    if (owner.hierarchy.needsInitializing(type)) {
      code.hook("useClass", site(type, "", ""));
    }
  }
}
