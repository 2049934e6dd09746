package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;

import dev.lockfree.verify.hooks.Loader.Member;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.Names;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** Surrounds a call that may reach foreign code with hooks that show the machine its operands. */
final class ForeignCalls {
  private static final Set<String> VALUES =
      Set.of(
          "String",
          "Integer",
          "Long",
          "Short",
          "Byte",
          "Character",
          "Boolean",
          "Float",
          "Double",
          "Class");

  /** Classes that keep no operand, or that would notice one more frame on the stack. */
  private static final Set<String> IGNORED =
      Set.of(
          "Class",
          "Enum",
          "Math",
          "StackWalker",
          "SecurityManager",
          "invoke/MethodHandles",
          "invoke/MethodType",
          "invoke/MethodHandles$Lookup");

  private static final String LANG = "java/lang/";

  private final TargetMethod method;
  private final MethodInsnNode call;
  private final String declarer;
  private final Type[] operands;
  private final Type result;

  ForeignCalls(TargetMethod method, MethodInsnNode call, String declarer) {
    this.method = method;
    this.call = call;
    this.declarer = declarer;
    this.operands = Code.operands(call);
    this.result = Type.getReturnType(call.desc);
  }

  private static boolean isIn(Set<String> names, String name) {
    return name.startsWith(LANG) && names.contains(name.substring(LANG.length()));
  }

  /** Whether a value of this type may have state. */
  static boolean mayMatter(Type type) {
    return Code.isReference(type) && !isIn(VALUES, type.getInternalName());
  }

  /** Returns the code to put in place of the call, or null if it needs none. */
  @Nullable Code replace() {
    boolean constructor = call.name.equals("<init>");
    boolean matters =
        result.getSort() == Type.ARRAY || (constructor && !declarer.equals(LANG + "Object"));
    for (Type operand : operands) {
      matters |= mayMatter(operand);
    }
    if (!crossesBoundary()
        && (!matters
            || isIn(IGNORED, declarer)
            || call.name.equals("getClass")
            || (isIn(VALUES, declarer) && call.name.equals("equals")))) {
      return null;
    }
    Site site = method.site(declarer, call.name, call.desc);
    boolean bracketed = call.getOpcode() != INVOKESPECIAL && method.owner.takesStaticMethods();
    site.setCall(operands.length, operands.length > Type.getArgumentCount(call.desc), bracketed);
    if (bracketed) {
      return method.code().push(site.id).copyOf(method.owner.callOf(bracket()));
    }
    Code code = method.code().spill(operands);
    announce(constructor ? code.op(DUP) : code, site, -1);
    invoke(code, site, -1);
    return (constructor ? code : withResult(code)).variable(ALOAD, record(code)).hook("afterCall");
  }

  private int record(Code code) {
    return code.temporary(operands.length);
  }

  /** A method of its own gives the call a handler that needs no knowledge of the caller's frame. */
  private MethodNode bracket() {
    String key =
        String.join(" ", Integer.toString(call.getOpcode()), call.owner, call.name, call.desc);
    MethodNode bracket = method.owner.helpers.get(key);
    if (bracket != null) {
      return bracket;
    }
    Type[] parameters = Arrays.copyOf(operands, operands.length + 1);
    parameters[operands.length] = Type.INT_TYPE;
    if (isProtected()) {
      parameters[0] = Type.getObjectType(method.owner.type.name);
    }
    String descriptor = Type.getMethodDescriptor(result, parameters);
    int siteVariable = (Type.getArgumentsAndReturnSizes(descriptor) >> 2) - 2;
    Code code = new Code(siteVariable + 2).loadParameters(operands).spill(operands);
    announce(code, null, siteVariable);
    LabelNode start = new LabelNode();
    LabelNode end = new LabelNode();
    LabelNode handler = new LabelNode();
    code.variable(ALOAD, record(code)).variable(ASTORE, siteVariable + 1).instructions().add(start);
    invoke(code, null, siteVariable);
    code.instructions().add(end);
    withResult(code)
        .variable(ALOAD, siteVariable + 1)
        .hook("afterCall")
        .op(result.getOpcode(IRETURN));
    code.instructions().add(handler);
    if (method.owner.hasFrames()) {
      Type[] locals = Arrays.copyOf(parameters, parameters.length + 1);
      locals[parameters.length] = Code.OBJECT;
      code.instructions().add(Code.frame(locals, "java/lang/Throwable"));
    }
    code.op(ACONST_NULL).variable(ALOAD, siteVariable + 1).hook("afterCall").op(ATHROW);
    String name = method.owner.newName("lockfree$call");
    bracket = method.owner.add(ACC_PRIVATE | ACC_STATIC, name, descriptor, code);
    bracket.tryCatchBlocks.add(new TryCatchBlockNode(start, end, handler, null));
    method.owner.helpers.put(key, bracket);
    return bracket;
  }

  /**
   * Old compilers name the JDK's class in such a call, whose receiver must still be the caller's.
   */
  private boolean isProtected() {
    if (call.getOpcode() != INVOKEVIRTUAL
        || !Names.isJdk(call.owner)
        || Names.isJdk(method.owner.type.name)
        || !mayMatter(operands[0])) {
      return false;
    }
    Member member = method.owner.hierarchy.find(call.owner, call.name.concat(call.desc));
    return member != null && (member.access() & Opcodes.ACC_PROTECTED) != 0;
  }

  private static Code siteOf(Code code, @Nullable Site site, int siteVariable) {
    return site != null ? code.push(site.id) : code.variable(ILOAD, siteVariable);
  }

  private void announce(Code code, @Nullable Site site, int siteVariable) {
    boolean hasReceiver = operands.length > Type.getArgumentCount(call.desc);
    siteOf(hasReceiver ? code.load(operands, 0) : code.op(ACONST_NULL), site, siteVariable);
    code.hook("newCall");
    for (int i = 0; i < operands.length; i++) {
      if (mayMatter(operands[i])) {
        code.op(DUP).push(i).load(operands, i).hook("operand");
      }
    }
    code.op(DUP).variable(ASTORE, record(code)).hook("beforeCall");
  }

  private Code withResult(Code code) {
    return code.op(Code.isReference(result) ? DUP : ACONST_NULL);
  }

  private static boolean isCopied(Type type) {
    Type element = type.getSort() == Type.ARRAY ? type.getElementType() : type;
    return element.getSort() == Type.OBJECT && Names.isCopied(element.getInternalName());
  }

  /** Whether the method's signature names a class that rewritten code knows only by its copy. */
  private boolean crossesBoundary() {
    boolean crosses = isCopied(result);
    for (Type argument : Type.getArgumentTypes(call.desc)) {
      crosses |= isCopied(argument);
    }
    return crosses && !declarer.equals("java/lang/invoke/MethodHandle"); // That one takes anything.
  }

  private static Type real(Type type) {
    return isCopied(type)
        ? Type.getType(type.getDescriptor().replaceFirst("L", "L" + Names.REAL))
        : type;
  }

  private void invoke(Code code, @Nullable Site site, int siteVariable) {
    if (!crossesBoundary()) {
      code.loadAll(operands).copyOf(call);
      return;
    }
    Type[] arguments = Type.getArgumentTypes(call.desc);
    int first = operands.length - arguments.length;
    for (int i = 0; i < operands.length; i++) {
      code.load(operands, i);
      if (i >= first && isCopied(operands[i])) {
        arguments[i - first] = real(operands[i]);
        convert(code, arguments[i - first], site, siteVariable);
      }
    }
    String descriptor = Type.getMethodDescriptor(real(result), arguments);
    code.copyOf(new MethodInsnNode(call.getOpcode(), call.owner, call.name, descriptor, call.itf));
    if (isCopied(result)) {
      convert(code, result, site, siteVariable);
    }
  }

  private static void convert(Code code, Type wanted, @Nullable Site site, int siteVariable) {
    code.out().push(wanted);
    siteOf(code, site, siteVariable).hook("convert").unbox(wanted);
  }
}
