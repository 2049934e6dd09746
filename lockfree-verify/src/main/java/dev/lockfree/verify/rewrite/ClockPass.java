package dev.lockfree.verify.rewrite;

import static dev.lockfree.verify.rewrite.JdkCall.SYSTEM;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Gives the machine's clock to what would read the real one. */
final class ClockPass implements Pass {
  private static final String CLOCK = "java/time/Clock";

  @Override
  public @Nullable Code call(JdkCall call) {
    MethodInsnNode node = call.node();
    return switch (call.name()) {
      case SYSTEM + ".nanoTime",
          SYSTEM + ".currentTimeMillis",
          CLOCK + ".systemUTC",
          CLOCK + ".systemDefaultZone",
          CLOCK + ".system" ->
          call.toHook();
      case "java/util/Date.<init>" -> node.desc.equals("()V") ? newDate(call) : null;
      case "java/util/GregorianCalendar.<init>" ->
          node.desc.contains("(I") ? null : newCalendar(call);
      case "java/util/Calendar.getInstance" ->
          call.code().copyOf(node).op(DUP).hook("setToNow", call.site());
      default ->
          node.name.equals("now")
                  && call.declarer().startsWith("java/time/")
                  && !node.desc.contains("Clock;)")
              ? now(call)
              : null;
    };
  }

  private static Code newDate(JdkCall call) {
    MethodInsnNode ofMillis = new MethodInsnNode(INVOKESPECIAL, call.declarer(), "<init>", "(J)V");
    return new JdkCall(call.method(), ofMillis, call.declarer(), call.name())
        .addTo(call.toHook("currentTimeMillis"));
  }

  private static Code newCalendar(JdkCall call) {
    Type[] operands = call.operands();
    return call.addTo(call.code().spill(operands).op(DUP).loadAll(operands))
        .hook("setToNow", call.site());
  }

  private static Code now(JdkCall call) {
    return call.toHook(call.node().desc.startsWith("()") ? "systemDefaultZone" : "system")
        .invoke(
            INVOKESTATIC,
            call.declarer(),
            "now",
            "(Ljava/time/Clock;)" + call.result().getDescriptor());
  }
}
