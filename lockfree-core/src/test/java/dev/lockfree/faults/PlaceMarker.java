package dev.lockfree.faults;

import java.util.function.BinaryOperator;
import java.util.regex.Pattern;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Puts a call of {@link Places} at each instruction of a method that can raise a {@link Fault}. */
final class PlaceMarker extends MethodVisitor {
  private static final Pattern ALLOCATES_NOTHING =
      Pattern.compile(
          String.join(
              "|",
              "dev/lockfree/.*",
              "java/lang/(Object|Record)\\.<init>",
              "java/lang/Math\\..*",
              "java/lang/Thread\\.(sleep|join)|java/util/ArrayList\\.(get|size)",
              "java/util/concurrent/CountDownLatch\\.(countDown|getCount)",
              "java/lang/(Integer|Long|Boolean)\\.(?!valueOf|to\\w*String).*",
              "java/lang/System\\.(nanoTime|currentTimeMillis|arraycopy|identityHashCode)",
              "java/lang/Thread\\.(currentThread|onSpinWait|yield|interrupt|interrupted)",
              "java/lang/Thread\\.(isInterrupted|isAlive|isDaemon|getState|getName|getId)",
              "java/lang/invoke/VarHandle\\.\\w+Fence",
              "java/util/Objects\\.requireNonNull",
              "java/util/concurrent/TimeUnit\\.to(Nanos|Millis)",
              "java/util/concurrent/locks/LockSupport\\..*",
              "java/util/concurrent/locks/Abstract\\w+Synchronizer\\.(\\w+State|\\w+OwnerThread)",
              "java/util/concurrent/locks/Abstract\\w+Synchronizer\\.(release|has\\w+)",
              "java/util/concurrent/locks/Abstract\\w+Synchronizer\\.getFirstQueuedThread"));

  private final String method;
  private final BinaryOperator<String> declarer;
  private final boolean initialiser;
  private int line;
  private int places;

  /** The declarer maps a class and a method's name and descriptor to the class that has it. */
  PlaceMarker(MethodVisitor next, String method, BinaryOperator<String> declarer) {
    super(Opcodes.ASM9, next);
    this.method = method;
    this.declarer = declarer;
    this.initialiser = method.endsWith(".<clinit>");
  }

  @Override
  public void visitCode() {
    super.visitCode();
    if (initialiser) {
      hook("initialiserBegins", "()V");
    }
  }

  @Override
  public void visitInsn(int opcode) {
    if (initialiser && opcode == Opcodes.RETURN) {
      hook("initialiserEnds", "()V");
    }
    super.visitInsn(opcode);
  }

  @Override
  public void visitLineNumber(int number, Label start) {
    line = number;
    super.visitLineNumber(number, start);
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    super.visitTypeInsn(opcode, type); // First, because frames name a new object by its offset.
    if (opcode == Opcodes.NEW || opcode == Opcodes.ANEWARRAY) {
      mark("allocation", "new " + type);
    }
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    if (opcode == Opcodes.NEWARRAY) {
      mark("allocation", "new array");
    }
    super.visitIntInsn(opcode, operand);
  }

  @Override
  public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
    mark("allocation", "new " + descriptor);
    super.visitMultiANewArrayInsn(descriptor, dimensions);
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    mark("call", name);
    mark(descriptor.startsWith("()") ? "linking" : "allocation", name);
    super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    String callee = declarer.apply(owner, name + descriptor) + "." + name;
    mark("call", callee);
    if (!ALLOCATES_NOTHING.matcher(callee).matches()) {
      mark(owner.equals("java/lang/invoke/VarHandle") ? "linking" : "allocation", callee);
    }
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
  }

  private void mark(String kind, String what) {
    super.visitLdcInsn(method + ":" + line + " (place " + ++places + ", " + what + ")");
    hook(kind, "(Ljava/lang/String;)V");
  }

  private void hook(String name, String descriptor) {
    super.visitMethodInsn(
        Opcodes.INVOKESTATIC, Type.getInternalName(Places.class), name, descriptor, false);
  }
}
