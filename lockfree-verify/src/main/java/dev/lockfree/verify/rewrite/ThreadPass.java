package dev.lockfree.verify.rewrite;

import static dev.lockfree.verify.rewrite.JdkCall.LANG_ACCESS;
import static dev.lockfree.verify.rewrite.JdkCall.SYSTEM;
import static dev.lockfree.verify.rewrite.JdkCall.THREAD;
import static dev.lockfree.verify.rewrite.JdkCall.TIME_UNIT;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Assumption;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** The calls that make, start, wake or wait for threads, and those of their groups and pools. */
final class ThreadPass implements Pass {
  private static final String GROUP = "java/lang/ThreadGroup";
  private static final String WORK_QUEUE = "java/util/concurrent/ForkJoinPool$WorkQueue";

  @Override
  public @Nullable Code call(JdkCall call) {
    MethodInsnNode node = call.node();
    return switch (call.name()) {
      case THREAD + ".currentThread",
          THREAD + ".interrupted",
          THREAD + ".isAlive",
          THREAD + ".getAllStackTraces",
          THREAD + ".getStackTrace",
          THREAD + ".threadId",
          THREAD + ".startVirtualThread" ->
          call.toHook();
      case TIME_UNIT + ".sleep" -> call.toHook("sleepUnits");
      case TIME_UNIT + ".timedJoin" -> call.toHook("joinUnits");
      case THREAD + ".sleep" -> call.toTimedHook("sleep");
      case THREAD + ".join" ->
          call.toTimedHook("join").op(call.result().getSort() == Type.VOID ? POP : NOP);
      case THREAD + ".start",
          THREAD + ".interrupt",
          THREAD + ".isInterrupted",
          THREAD + ".getState",
          THREAD + ".getId" ->
          call.code().push(call.isSpecial() ? 0 : 1).hook(node.name, call.site());
      case THREAD + ".setDaemon" ->
          call.code().op(SWAP, DUP).hook("checkNotAlive", call.site()).op(SWAP).copyOf(node);
      case THREAD + ".setName",
          THREAD + ".setPriority",
          THREAD + ".setUncaughtExceptionHandler",
          THREAD + ".setContextClassLoader" -> {
        Site site = call.method().site(THREAD, Assumption.Kind.TRUSTED_CLASS.name(), "");
        yield call.addTo(call.code().op(SWAP, DUP).hook("setAttribute", site).op(SWAP));
      }
      case THREAD + ".<init>" -> newThread(call.method(), node);
      case SYSTEM + ".exit" -> call.code().op(POP).hook("exit", call.site());
      default -> ofBuilder(call);
    };
  }

  private static @Nullable Code ofBuilder(JdkCall call) {
    MethodInsnNode node = call.node();
    return switch (call.name()) {
      case THREAD + ".ofPlatform" -> call.code().copyOf(node).op(DUP).hook(node.name);
      case THREAD + "$Builder.start", THREAD + "$Builder.unstarted" ->
          call.code().push(node.name.equals("start") ? 1 : 0).hook("build", call.site());
      case THREAD + "$Builder.factory" -> call.toHook();
      case THREAD + "$Builder.inheritInheritableThreadLocals",
          THREAD + "$Builder$OfPlatform.inheritInheritableThreadLocals",
          THREAD + "$Builder$OfVirtual.inheritInheritableThreadLocals" ->
          call.code().op(DUP2).hook("setInherits").copyOf(node);
      default -> ofGroup(call);
    };
  }

  private static @Nullable Code ofGroup(JdkCall call) {
    MethodInsnNode node = call.node();
    return switch (call.name()) {
      case THREAD + ".getThreadGroup", GROUP + ".activeCount" -> call.toHook();
      case THREAD + ".activeCount" -> call.code().op(ACONST_NULL).hook(node.name, call.site());
      case THREAD + ".enumerate" ->
          call.code().op(ACONST_NULL, SWAP).push(1).hook(node.name, call.site());
      case GROUP + ".enumerate" ->
          node.desc.contains("ThreadGroup")
              ? null
              : (call.operands().length == 2 ? call.code().push(1) : call.code())
                  .hook(node.name, call.site());
      case GROUP + ".interrupt" -> call.toHook("interruptGroup");
      case GROUP + ".<init>" ->
          call.operands().length == 2
              ? null
              : call.code()
                  .op(ACONST_NULL)
                  .hook("groupOrCurrent")
                  .op(SWAP)
                  .copyOf(inGroup(node, node.desc));
      case GROUP + ".uncaughtException", THREAD + "$UncaughtExceptionHandler.uncaughtException" ->
          call.code().push(call.isSpecial() ? 0 : 1).hook(node.name);
      default -> insideTheJdk(call);
    };
  }

  /** The calls that only the JDK's own pools and locks make. */
  private static @Nullable Code insideTheJdk(JdkCall call) {
    MethodInsnNode node = call.node();
    return switch (call.name()) {
      // A submission is put in its queue by a plain write, which would order nothing.
      case WORK_QUEUE + ".push", WORK_QUEUE + ".lockedPush" -> {
        Type[] operands = call.operands();
        yield call.code()
            .spill(operands)
            .load(operands, 1)
            .hook("submitTask", call.site())
            .loadAll(operands)
            .copyOf(node);
      }
      case "java/util/concurrent/ForkJoinTask.doExec" ->
          call.code().op(DUP).hook("beginTask", call.site()).copyOf(node);
      case "java/util/concurrent/ThreadPoolExecutor.getTask" ->
          call.code().hook("becomeIdle").copyOf(node).hook("becomeBusy");
      case "jdk/internal/vm/SharedThreadContainer.start" ->
          call.code().push(1).hook("start", call.site()).op(POP);
      case LANG_ACCESS + ".currentCarrierThread" -> call.code().op(POP).hook("currentThread");
      case LANG_ACCESS + ".start" -> call.code().op(POP).push(0).hook("start", call.site()).op(POP);
      case LANG_ACCESS + ".unparkVirtualThread" -> call.toHook("unpark").op(POP);
      case LANG_ACCESS + ".parkVirtualThread" -> {
        Type[] operands = call.operands();
        Code code = call.code().spill(operands).push(0);
        yield (operands.length > 1 ? code.load(operands, 1) : code.zero(Type.LONG_TYPE))
            .hook("park", call.site());
      }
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

  private static Code newThread(TargetMethod method, MethodInsnNode call) {
    Type[] operands = Code.operands(call);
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
}
