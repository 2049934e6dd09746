package dev.lockfree.verify.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.LDC;

import dev.lockfree.verify.naming.Names;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Rewrites lambdas, string concatenation, the methods of records, and dynamic constants. */
final class DynamicPass implements Pass {
  @Override
  public boolean takes(int opcode) {
    return opcode == INVOKEDYNAMIC || opcode == LDC;
  }

  @Override
  public @Nullable Code instruction(TargetMethod method, AbstractInsnNode instruction) {
    if (instruction instanceof LdcInsnNode load) {
      return load.cst instanceof ConstantDynamic constant ? constant(method, constant) : null;
    }
    InvokeDynamicInsnNode call = (InvokeDynamicInsnNode) instruction;
    return switch (call.bsm.getOwner()) {
      case "java/lang/invoke/LambdaMetafactory" -> lambda(method, call);
      case "java/lang/invoke/StringConcatFactory" -> concatenation(method, call);
      case "java/lang/runtime/ObjectMethods" ->
          call.name.equals("hashCode") ? hash(method, call) : withComponents(method, call);
      default -> null;
    };
  }

  private static Code lambda(TargetMethod method, InvokeDynamicInsnNode call) {
    Type[] captured = Type.getArgumentTypes(call.desc);
    Handle target = (Handle) call.bsmArgs[1];
    if (target.getTag() != Opcodes.H_INVOKESPECIAL && needsBridge(method, target)) {
      // A reference to code that is not rewritten goes through a method that is.
      Type owner = Type.getObjectType(target.getOwner());
      String descriptor =
          switch (target.getTag()) {
            case Opcodes.H_INVOKESTATIC -> target.getDesc();
            case Opcodes.H_NEWINVOKESPECIAL ->
                Type.getMethodDescriptor(owner, Type.getArgumentTypes(target.getDesc()));
            default -> Code.withFirst(captured.length > 0 ? captured[0] : owner, target.getDesc());
          };
      call.bsmArgs[1] = method.owner.bridge(target, descriptor, method.line);
    }
    Code code = method.code().spill(captured).loadAll(captured).copyOf(call);
    for (int i = 0; i < captured.length; i++) {
      if (ForeignCalls.mayMatter(captured[i])) {
        code.op(DUP).load(captured, i).hook("captured", method.site());
      }
    }
    return code;
  }

  /** Whether a method reference's target is one whose calls may be replaced. */
  private static boolean needsBridge(TargetMethod method, Handle target) {
    String declarer =
        JdkCall.declarer(
            method.owner.hierarchy, target.getOwner(), target.getName(), target.getDesc());
    return !Names.isRewritten(declarer) || Names.isUnsafe(declarer);
  }

  /** Turns each object into a string first, by a call that the machine can see. */
  private static Code concatenation(TargetMethod method, InvokeDynamicInsnNode call) {
    Type[] parts = Type.getArgumentTypes(call.desc);
    Type[] converted = parts.clone();
    Code code = method.code().spill(parts);
    for (int i = 0; i < parts.length; i++) {
      code.load(parts, i);
      if (parts[i].getSort() == Type.OBJECT && ForeignCalls.mayMatter(parts[i])) {
        String descriptor = "(Ljava/lang/Object;)Ljava/lang/String;";
        MethodInsnNode valueOf =
            new MethodInsnNode(INVOKESTATIC, "java/lang/String", "valueOf", descriptor);
        code.instructions()
            .add(
                requireNonNull(new ForeignCalls(method, valueOf, valueOf.owner).replace())
                    .instructions());
        converted[i] = Type.getType(String.class);
      }
    }
    call.desc = Type.getMethodDescriptor(Type.getReturnType(call.desc), converted);
    return code.copyOf(call);
  }

  /** A record's {@code equals} and {@code toString} reach its components where no hook is. */
  private static Code withComponents(TargetMethod method, InvokeDynamicInsnNode call) {
    Type[] operands = Type.getArgumentTypes(call.desc);
    Code code = method.code().spill(operands);
    for (int i = 2; i < call.bsmArgs.length; i++) {
      Handle field = (Handle) call.bsmArgs[i];
      Type type = Type.getType(field.getDesc());
      if (type.getSort() == Type.OBJECT && ForeignCalls.mayMatter(type)) {

        code.load(operands, 0)
            .copyOf(new FieldInsnNode(GETFIELD, field.getOwner(), field.getName(), field.getDesc()))
            .hook("lookAt", method.siteOfLook());
      }
    }
    return code.loadAll(operands).copyOf(call);
  }

  private static Code constant(TargetMethod method, ConstantDynamic constant) {
    TargetClass owner = method.owner;
    Type type = Type.getType(constant.getDescriptor());
    Code load = new Code(0).copyOf(new LdcInsnNode(constant)).op(type.getOpcode(IRETURN));
    MethodNode resolver =
        owner.add(ACC_PRIVATE | ACC_STATIC, owner.newName("lockfree$constant"), "()" + type, load);
    owner.helpers.put(resolver.name, resolver);
    Code code = method.code();
    code.out()
        .push(
            new Handle(
                Opcodes.H_INVOKESTATIC,
                owner.selfName(),
                resolver.name,
                resolver.desc,
                owner.isInterface()));
    return code.hook("dynamicConstant", method.site()).unbox(type);
  }

  /** The same hash as the JDK's, but from components' hashes that are the same in every run. */
  private static Code hash(TargetMethod method, InvokeDynamicInsnNode call) {
    Code code = method.code().spill(Code.OBJECT).push(0);
    for (int i = 2; i < call.bsmArgs.length; i++) {
      Handle field = (Handle) call.bsmArgs[i];
      code.push(31).op(Opcodes.IMUL).variable(ALOAD, code.temporary(0));
      code.copyOf(new FieldInsnNode(GETFIELD, field.getOwner(), field.getName(), field.getDesc()));
      code.out().valueOf(Type.getType(field.getDesc()));
      code.op(DUP).hook("lookAt", method.siteOfLook()).hook("hashOrZero").op(Opcodes.IADD);
    }
    return code;
  }
}
