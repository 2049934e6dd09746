package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SWAP;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Replaces the calls that make, start, wake or wait for threads by {@link ThreadHooks}. */
final class ThreadCalls {
  private static final String OBJECT = "java/lang/Object";
  private static final String THREAD = "java/lang/Thread";
  private static final String GROUP = "java/lang/ThreadGroup";
  private static final String WORK_QUEUE = "java/util/concurrent/ForkJoinPool$WorkQueue";
  private static final String TIME_UNIT = "java/util/concurrent/TimeUnit";
  private static final String LANG_ACCESS = "jdk/internal/access/JavaLangAccess";
  private static final int FIRST_WITH_VIRTUAL_THREADS = 19;

  private final TargetMethod method;

  ThreadCalls(TargetMethod method) {
    this.method = method;
  }

  /**
   * Returns null for any other call.
   *
   * @param name the class that declares the method, a dot, and the method's name
   */
  @Nullable Code replace(MethodInsnNode call, String name) {
    Code code = method.code();
    Type[] operands = Code.operands(call);
    Type result = Type.getReturnType(call.desc);
    boolean inherited = call.getOpcode() == INVOKESPECIAL;
    return switch (name) {
      case THREAD + ".currentThread",
          THREAD + ".interrupted",
          THREAD + ".isAlive",
          THREAD + ".holdsLock",
          THREAD + ".getThreadGroup",
          THREAD + ".getAllStackTraces",
          THREAD + ".getStackTrace",
          GROUP + ".activeCount",
          THREAD + ".threadId",
          THREAD + ".startVirtualThread" ->
          code.hook(call.name, method.site());
      case OBJECT + ".notify" -> code.hook("notifyOne", method.site());
      case OBJECT + ".notifyAll" -> code.hook("notifyEvery", method.site());
      case TIME_UNIT + ".sleep" -> code.hook("sleepUnits", method.site());
      case TIME_UNIT + ".timedWait" -> code.hook("waitUnits", method.site());
      case TIME_UNIT + ".timedJoin" -> code.hook("joinUnits", method.site());
      case OBJECT + ".wait" -> timed(call, "waitOn");
      case THREAD + ".sleep" -> timed(call, "sleep");
      case THREAD + ".join" -> timed(call, "join").op(result.getSort() == Type.VOID ? POP : NOP);
      case THREAD + ".start",
          THREAD + ".interrupt",
          THREAD + ".isInterrupted",
          THREAD + ".getState",
          THREAD + ".getId" ->
          code.push(inherited ? 0 : 1).hook(call.name, method.site());
      case THREAD + ".setDaemon" ->
          code.op(SWAP, DUP).hook("checkNotAlive", method.site()).op(SWAP).copyOf(call);
      case OBJECT + ".hashCode", THREAD + ".hashCode" ->
          inherited || Runtime.version().feature() < FIRST_WITH_VIRTUAL_THREADS
              ? null
              : code.op(DUP).hook("lookAt", method.siteOfLook()).hook("hashKey").hook("hash");
      // A submission is put in its queue by a plain write, which would order nothing.
      case WORK_QUEUE + ".push", WORK_QUEUE + ".lockedPush" ->
          code.spill(operands)
              .load(operands, 1)
              .hook("submitTask", method.site())
              .loadAll(operands)
              .copyOf(call);
      case "java/util/concurrent/ForkJoinTask.doExec" ->
          code.op(DUP).hook("beginTask", method.site()).copyOf(call);
      case "java/lang/System.exit" -> code.op(POP).hook("exit", method.site());
      case THREAD + ".<init>" -> newThread(call, operands);
      case THREAD + "$Builder.start", THREAD + "$Builder.unstarted" ->
          code.push(call.name.equals("start") ? 1 : 0).hook("build", method.site());
      case THREAD + "$Builder.factory" -> code.hook("factory", method.site());
      case LANG_ACCESS + ".currentCarrierThread" -> code.op(POP).hook("currentThread");
      case LANG_ACCESS + ".start" -> code.op(POP).push(0).hook("start", method.site()).op(POP);
      case LANG_ACCESS + ".unparkVirtualThread" -> code.hook("unpark", method.site()).op(POP);
      case LANG_ACCESS + ".parkVirtualThread" -> {
        code.spill(operands).push(0);
        yield (operands.length > 1 ? code.load(operands, 1) : code.zero(Type.LONG_TYPE))
            .hook("park", method.site());
      }
      case "jdk/internal/vm/SharedThreadContainer.start" ->
          code.push(1).hook("start", method.site()).op(POP);
      case "java/util/concurrent/ThreadPoolExecutor.getTask" ->
          code.hook("becomeIdle").copyOf(call).hook("becomeBusy");
      default -> ofGroupOrBuilder(call, name, operands);
    };
  }

  private @Nullable Code ofGroupOrBuilder(MethodInsnNode call, String name, Type[] operands) {
    Code code = method.code();
    return switch (name) {
      case THREAD + ".activeCount" -> code.op(ACONST_NULL).hook(call.name, method.site());
      case THREAD + ".enumerate" ->
          code.op(ACONST_NULL, SWAP).push(1).hook(call.name, method.site());
      case GROUP + ".enumerate" ->
          call.desc.contains("ThreadGroup")
              ? null
              : (operands.length == 2 ? code.push(1) : code).hook(call.name, method.site());
      case GROUP + ".interrupt" -> code.hook("interruptGroup", method.site());
      case GROUP + ".<init>" ->
          operands.length == 2
              ? null
              : code.op(ACONST_NULL)
                  .hook("groupOrCurrent")
                  .op(SWAP)
                  .copyOf(inGroup(call, call.desc));
      case GROUP + ".uncaughtException", THREAD + "$UncaughtExceptionHandler.uncaughtException" ->
          code.push(call.getOpcode() == INVOKESPECIAL ? 0 : 1).hook(call.name);
      case THREAD + ".ofPlatform" -> code.copyOf(call).op(DUP).hook(call.name);
      case THREAD + "$Builder.inheritInheritableThreadLocals",
          THREAD + "$Builder$OfPlatform.inheritInheritableThreadLocals",
          THREAD + "$Builder$OfVirtual.inheritInheritableThreadLocals" ->
          code.op(DUP2).hook("setInherits").copyOf(call);
      default -> null;
    };
  }

  /** The constructor that takes a group, and then the given parameters. */
  private static MethodInsnNode inGroup(MethodInsnNode call, String descriptor) {
    return new MethodInsnNode(
        INVOKESPECIAL,
        call.owner,
        call.name,
        Code.withFirst(Type.getObjectType(GROUP), descriptor));
  }

  private Code newThread(MethodInsnNode call, Type[] operands) {
    boolean named = call.desc.contains("String");
    Code code = method.code().spill(operands).op(DUP);
    // Left to itself, the constructor would take the carrier's group.
    boolean grouped = call.desc.startsWith("(L" + GROUP + ";");
    (grouped ? code.load(operands, 0) : code.op(ACONST_NULL)).hook("groupOrCurrent");
    for (int i = grouped ? 1 : 0; i < operands.length; i++) {
      code.load(operands, i);
    }
    if (operands.length == 0) {
      code.op(ACONST_NULL).copyOf(inGroup(call, "(Ljava/lang/Runnable;)V"));
    } else {
      code.copyOf(grouped ? call : inGroup(call, call.desc));
    }
    for (int i = 0; i < operands.length; i++) {
      if (operands[i].getClassName().equals("java.lang.Runnable")) {
        code.op(DUP).load(operands, i).hook("captured", method.site());
      }
    }
    code.push(named ? 1 : 0);
    boolean chooses = call.desc.endsWith("Z)V");
    return (chooses ? code.load(operands, operands.length - 1) : code.push(1))
        .hook("created", method.site());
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
}
