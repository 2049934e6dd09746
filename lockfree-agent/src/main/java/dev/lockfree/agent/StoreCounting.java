package dev.lockfree.agent;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Puts a call of {@link Stores#count} before each store to a field or an array. */
final class StoreCounting implements ClassFileTransformer {
  private static final String STORES = Type.getInternalName(Stores.class);
  private static final List<String> NEVER = List.of("dev/lockfree/", "java/", "jdk/", "sun/");

  private final List<String> packages;

  StoreCounting(List<String> packages) {
    this.packages = packages;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] original) {
    if (loader == null
        || name == null
        || packages.stream().noneMatch(name::startsWith)
        || NEVER.stream().anyMatch(name::startsWith)) {
      return null;
    }
    try {
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      new ClassReader(original)
          .accept(
              new ClassVisitor(Opcodes.ASM9, writer) {
                @Override
                public MethodVisitor visitMethod(
                    int access,
                    String method,
                    String descriptor,
                    String signature,
                    String[] thrown) {
                  return new Counter(
                      super.visitMethod(access, method, descriptor, signature, thrown),
                      method.equals("<clinit>"));
                }
              },
              ClassReader.EXPAND_FRAMES);
      return writer.toByteArray();
    } catch (RuntimeException e) {
      // The JVM would swallow this. The program stays deterministic, but others wait for it longer.
      System.err.println("lockfree-agent: cannot count the stores of " + name + ": " + e);
      return null;
    }
  }

  private static final class Counter extends MethodVisitor {
    private final boolean initializer;
    private final Label start = new Label();

    Counter(MethodVisitor next, boolean initializer) {
      super(Opcodes.ASM9, next);
      this.initializer = initializer;
    }

    private void initializing(int change) {
      super.visitLdcInsn(change);
      super.visitMethodInsn(Opcodes.INVOKESTATIC, STORES, "initializing", "(I)V", false);
    }

    private void count() {
      super.visitMethodInsn(Opcodes.INVOKESTATIC, STORES, "count", "()V", false);
    }

    @Override
    public void visitCode() {
      super.visitCode();
      if (initializer) {
        initializing(1);
        super.visitLabel(start);
      }
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      if (opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC) {
        count();
      }
      super.visitFieldInsn(opcode, owner, name, descriptor);
    }

    @Override
    public void visitInsn(int opcode) {
      if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
        count();
      } else if (opcode == Opcodes.RETURN && initializer) {
        initializing(-1);
      }
      super.visitInsn(opcode);
    }

    @Override
    public void visitMaxs(int stack, int locals) {
      if (initializer) {
        Label handler = new Label();
        super.visitTryCatchBlock(start, handler, handler, null);
        super.visitLabel(handler);
        super.visitFrame(Opcodes.F_NEW, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"});
        initializing(-1);
        super.visitInsn(Opcodes.ATHROW);
      }
      super.visitMaxs(stack, locals);
    }
  }
}
