package dev.lockfree.verify.instrument;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Replaces the calls that reach shared state, threads or the outside world. */
final class CallRewriter {
  private static final String THREAD = "java/lang/Thread";

  /** Calls that become a hook with the same operands, by class and method. */
  private static final Map<String, String> HOOKS = new HashMap<>();

  static {
    same(
        "java/lang/Thread",
        "currentThread start interrupt isInterrupted interrupted isAlive getState holdsLock"
            + " threadId");
    same("java/lang/System", "arraycopy nanoTime currentTimeMillis identityHashCode");
    same(
        "java/lang/invoke/MethodHandles$Lookup",
        "findVarHandle findStaticVarHandle unreflectVarHandle");
    same("java/lang/invoke/MethodHandles", "privateLookupIn");
    same("java/lang/Runtime", "availableProcessors");
    same("java/lang/Math", "random");
    same("java/lang/StrictMath", "random");
    same("java/util/UUID", "randomUUID");
    same("jdk/internal/access/JavaLangAccess", "getEnumConstantsShared");
    HOOKS.put("java/lang/Thread.getId", "threadId");
    HOOKS.put("java/lang/Object.notify", "notifyOne");
    HOOKS.put("java/lang/Object.notifyAll", "notifyEvery");
    HOOKS.put("java/util/Objects.hashCode", "hashOrZero");
    HOOKS.put("java/util/concurrent/TimeUnit.sleep", "sleepUnits");
    HOOKS.put("java/util/concurrent/TimeUnit.timedWait", "waitUnits");
    HOOKS.put("java/util/concurrent/TimeUnit.timedJoin", "joinUnits");
  }

  /** Services of the JVM that the JDK's classes can do without: a call gives its default value. */
  private static final Pattern NEEDLESS =
      Pattern.compile(
          "java/lang/Thread\\.(yield|onSpinWait)|sun/reflect/misc/ReflectUtil\\..*"
              + "|jdk/internal/(misc/(CDS|VM)\\..*|reflect/Reflection\\.ensure.*|vm/SharedThreadContainer\\..*)");

  private static final Pattern REFUSED =
      Pattern.compile(
          "java/lang/(System\\.(exit|setProperty|clearProperty)|Runtime\\.(exit|halt|exec)|Process.*"
              + "|Thread(\\.(startVirtualThread|ofVirtual|stop|suspend)|\\$Builder.*\\.start)"
              + "|invoke/MethodHandles(\\$Lookup\\.(find|unreflect).*[GS]etter|\\.(varHandle.*Invoker|arrayElement[GS]etter))"
              + "|invoke/VarHandle\\.toMethodHandle|foreign/.*)"
              + "|java/(util/(.*\\.parallel(Stream)?|Timer\\..*)|time/.*\\.now|security/SecureRandom.*"
              + "|nio/(file/Files|channels/).*|net/.*Socket.*|io/(File|RandomAccessFile).*)"
              + "|jdk/internal/access/JavaLangAccess\\..*");

  private final MethodRewriter method;

  CallRewriter(MethodRewriter method) {
    this.method = method;
  }

  private static void same(String owner, String names) {
    for (String name : names.split(" ", -1)) {
      HOOKS.put(owner + "." + name, name);
    }
  }

  private String declarer(String owner, String name, String descriptor) {
    if (owner.startsWith("[")) {
      return "java/lang/Object";
    }
    Hierarchy.Member member =
        name.equals("<init>") ? null : method.owner.hierarchy.find(owner, name + descriptor);
    return member == null ? owner : member.owner();
  }

  /** Sends a method reference to foreign code through a bridge. */
  void redirect(InvokeDynamicInsnNode lambda) {
    if (lambda.bsm.getName().equals("metafactory")
        && lambda.bsmArgs[1] instanceof Handle target
        && target.getTag() != Opcodes.H_NEWINVOKESPECIAL
        && target.getTag() != Opcodes.H_INVOKESPECIAL
        && !Names.isRewritten(declarer(target.getOwner(), target.getName(), target.getDesc()))) {
      Type[] captured = Type.getArgumentTypes(lambda.desc);
      Type receiver = captured.length > 0 ? captured[0] : Type.getObjectType(target.getOwner());
      String descriptor =
          target.getTag() == Opcodes.H_INVOKESTATIC
              ? target.getDesc()
              : "(" + receiver.getDescriptor() + target.getDesc().substring(1);
      lambda.bsmArgs[1] = method.owner.bridge(target, descriptor, method.line);
    }
  }

  @Nullable Code replace(MethodInsnNode call) {
    if (call.owner.equals("java/lang/invoke/VarHandle")
        && (Access.named(call.name) != null || call.name.endsWith("Fence"))) {
      return handle(call);
    } else if (call.owner.endsWith("misc/Unsafe") && Names.isJdk(call.owner)) {
      return UnsafeCalls.replace(method, call);
    } else if (!Names.isJdk(call.owner) && call.name.equals("<init>")) {
      return null;
    }
    if (call.name.equals("VMSupportsCS8")) {
      return method.code().op(Opcodes.ICONST_1);
    }
    String declarer = declarer(call.owner, call.name, call.desc);
    if (!Names.isJdk(declarer) || (declarer.startsWith("java/") && Names.isRewritten(declarer))) {
      return null;
    }
    String name = declarer + "." + call.name;
    Type result = Type.getReturnType(call.desc);
    Code special = special(call, name, result);
    String hook = HOOKS.get(name);
    if (special != null) {
      return special;
    } else if (hook != null) {
      return method.code().hook(hook, method.site());
    } else if (NEEDLESS.matcher(name).matches()) {
      return method.code().spill(operands(call)).zero(result);
    } else if (REFUSED.matcher(name).matches()) {
      String what =
          "calls " + name.substring(name.lastIndexOf('/') + 1).replace(".<init>", "'s constructor");
      return method.refusal(method.code(), what, Type.VOID_TYPE).copyOf(call);
    }
    return Names.isRewritten(declarer) ? null : foreign(call, declarer);
  }

  private @Nullable Code special(MethodInsnNode call, String name, Type result) {
    Code code = method.code();
    Type[] operands = operands(call);
    boolean inherited = call.getOpcode() == Opcodes.INVOKESPECIAL;
    return switch (name) {
      case "java/lang/Object.wait" -> timed(call, "waitOn");
      case THREAD + ".sleep" -> timed(call, "sleep");
      case THREAD + ".join" ->
          result.getSort() == Type.VOID
              ? timed(call, "join")
              : timed(call, "join").op(Opcodes.ICONST_1);
      case "java/lang/Object.hashCode", "java/lang/Enum.hashCode" ->
          code.hook(inherited ? "identityHashCode" : "hash", method.site());
      case "java/lang/Object.clone" ->
          code.op(Opcodes.DUP).copyOf(call).hook("cloned", method.site());
      case "java/time/Instant.now" -> operands.length == 0 ? code.hook("now", method.site()) : null;
      case "java/lang/Class.forName" ->
          Names.isJdk(method.owner.type.name)
              ? code.spill(operands).load(operands, 0).hook("forName", method.site())
              : null;
      // An updater asks for its caller to check access. The class of the field always has it.
      case "jdk/internal/reflect/Reflection.getCallerClass" ->
          method.method.name.equals("newUpdater")
              ? code.variable(Opcodes.ALOAD, 0)
              : code.op(Opcodes.ACONST_NULL);
      case "jdk/internal/access/JavaLangAccess.currentCarrierThread" ->
          code.op(Opcodes.POP).hook("currentThread", method.site());
      case "jdk/internal/vm/SharedThreadContainer.start" ->
          code.hook("start", method.site()).op(Opcodes.POP);
      // The answer "all of it is still to compare" makes the caller use its plain loop.
      case "jdk/internal/util/ArraysSupport.vectorizedMismatch" ->
          code.spill(operands).load(operands, 4).op(Opcodes.ICONST_M1, Opcodes.IXOR);
      default -> reflective(call, name, result);
    };
  }

  private @Nullable Code reflective(MethodInsnNode call, String name, Type result) {
    if (!name.startsWith("java/lang/reflect/")
        || !name.matches(
            ".*/(Field|Array)\\.[gs]et(Boolean|Byte|Char|Short|Int|Long|Float|Double)?")) {
      return null;
    }
    Type[] operands = operands(call);
    Code code =
        method
            .code()
            .spill(operands)
            .loadBoxed(operands, 0)
            .loadBoxed(operands, 1)
            .loadBoxed(operands, 2);
    return code.hook(
            "reflect",
            method.site("", "", call.name.startsWith("get") ? Access.READ : Access.WRITE))
        .unbox(result);
  }

  /** Gives a hook the receiver, if there is one, and then the timeout's parts as objects. */
  private Code timed(MethodInsnNode call, String hook) {
    Type[] parts = Type.getArgumentTypes(call.desc);
    return method
        .code()
        .spill(parts)
        .loadBoxed(parts, 0)
        .loadBoxed(parts, 1)
        .hook(hook, method.site());
  }

  static Type[] operands(MethodInsnNode call) {
    boolean receiver = call.getOpcode() != Opcodes.INVOKESTATIC && !call.name.equals("<init>");
    return Type.getArgumentTypes(receiver ? "(" + Code.OBJECT + call.desc.substring(1) : call.desc);
  }

  private Code handle(MethodInsnNode call) {
    Access access = Access.named(call.name);
    if (access == null) {
      return method.code().hook(call.name, method.site());
    }
    Type[] operands = operands(call);
    int coordinates = operands.length - 1 - access.kind().operands();
    Code code = method.code().spill(operands).load(operands, 0);
    code.loadBoxed(operands, coordinates > 0 ? 1 : -1)
        .loadBoxed(operands, coordinates > 1 ? 2 : -1);
    return withValues(code, operands, access)
        .hook("handle", method.site("", "", access))
        .unbox(Type.getReturnType(call.desc));
  }

  /** Loads the expected value and the operand, which are the last of the call's. */
  static Code withValues(Code code, Type[] operands, Access access) {
    int count = access.kind().operands();
    code.loadBoxed(operands, count > 1 ? operands.length - 2 : -1);
    return code.loadBoxed(operands, count > 0 ? operands.length - 1 : -1);
  }

  /** Shows the machine the receiver, and any argument that may be mutable, before the call. */
  private @Nullable Code foreign(MethodInsnNode call, String declarer) {
    Type[] operands = operands(call);
    boolean instance = operands.length > Type.getArgumentCount(call.desc);
    Code code = null;
    for (int i = 0; i < operands.length; i++) {
      boolean receiver = instance && i == 0;
      boolean suspect =
          receiver
              ? Foreign.mayHoldState(declarer, call.name)
              : Foreign.mayBeRead(operands[i], call.itf && instance);
      if (suspect) {
        code = code == null ? method.code().spill(operands) : code;
        boolean mutates =
            receiver ? Foreign.mutates(declarer, call.name) : Foreign.fills(call.name);
        code.load(operands, i)
            .hook("foreign", method.site("", "", mutates ? Access.WRITE : Access.READ));
      }
    }
    return code == null ? null : code.loadAll(operands).copyOf(call);
  }
}
