package dev.lockfree.verify.instrument;

import static java.util.function.UnaryOperator.identity;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockfree.verify.hooks.Machine;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/** Code uses the values that the machine gives it, and is otherwise as the JVM would run it. */
class AccessHooksTest {
  private static final ClassLoader TESTS = AccessHooksTest.class.getClassLoader();
  private static final Object[] CHANGED = {
    6, "other", false, (byte) -4, '\ufffe', Long.MIN_VALUE, 0f, 0d, "other", "other", (short) -6
  };

  /** Has one class, made from a file. */
  private static final class OneClass extends ClassLoader {
    private final String name;
    private final byte[] file;

    OneClass(String name, byte[] file) {
      super(ClassLoader.getPlatformClassLoader());
      this.name = name;
      this.file = file;
    }

    @Override
    protected Class<?> findClass(String wanted) throws ClassNotFoundException {
      return wanted.equals(name)
          ? defineClass(name, file, 0, file.length)
          : super.findClass(wanted);
    }

    @Override
    public InputStream getResourceAsStream(String path) {
      return path.equals(name.replace('.', '/') + ".class")
          ? new ByteArrayInputStream(file)
          : super.getResourceAsStream(path);
    }
  }

  private static Object change(Object value) {
    return value instanceof Long bits
        ? (Object) (bits & ~1)
        : "real".equals(value) ? "other" : value;
  }

  private static <T> T run(Sandbox sandbox, Machine machine, Callable<T> code) throws Exception {
    FutureTask<T> task = new FutureTask<>(code);
    InertMachine.start(task, sandbox, machine);
    return task.get();
  }

  private static Object[] all(Sandbox sandbox, Machine machine) throws Exception {
    return (Object[])
        run(sandbox, machine, () -> sandbox.load(Variables.class).getMethod("all").invoke(null));
  }

  private static Object realMemory(Sandbox sandbox) throws ReflectiveOperationException {
    Field field = sandbox.load(Variables.class).getDeclaredField("sharedText");
    field.setAccessible(true);
    return field.get(null);
  }

  @Test
  void everyValuePassesThroughWhole() throws Exception {
    assertThat(all(new Sandbox(TESTS, false), InertMachine.create())).isEqualTo(Variables.all());
  }

  @Test
  void aReadUsesTheValueOfItsHookAndLeavesRealMemoryAlone() throws Exception {
    Sandbox sandbox = new Sandbox(TESTS, false);
    assertThat(all(sandbox, InertMachine.create(AccessHooksTest::change, identity())))
        .isEqualTo(CHANGED);
    assertThat(realMemory(sandbox)).isEqualTo("real");
  }

  @Test
  void aWriteStoresTheValueOfItsHook() throws Exception {
    Sandbox sandbox = new Sandbox(TESTS, false);
    assertThat(all(sandbox, InertMachine.create(identity(), AccessHooksTest::change)))
        .isEqualTo(CHANGED);
    assertThat(realMemory(sandbox)).isEqualTo("other");
  }

  @ParameterizedTest
  @CsvSource({"17, true", "17, false", "5, true", "5, false"})
  void theJvmsExceptionsAreAsWithoutRewriting(int java, boolean debug) throws Exception {
    String name = Faults.class.getName();
    ClassLoader plain = new OneClass(name, compiledFor(name, java, debug));
    Sandbox sandbox = new Sandbox(plain, false);
    Map<String, String> expected = thrownBy(plain.loadClass(name), identity());
    assertThat(expected.values()).anyMatch(message -> message.contains(".table[150]\" is null"));
    assertThat(
            run(
                sandbox,
                InertMachine.create(),
                () ->
                    thrownBy(sandbox.loadClass(name), thrown -> Transfer.export(sandbox, thrown))))
        .containsExactlyEntriesOf(expected);
  }

  private static byte[] compiledFor(String name, int java, boolean debug) throws IOException {
    ClassNode type = new ClassNode();
    try (InputStream file = TESTS.getResourceAsStream(name.replace('.', '/') + ".class")) {
      new ClassReader(file)
          .accept(
              type,
              (debug ? 0 : ClassReader.SKIP_DEBUG) | (java > 5 ? 0 : ClassReader.SKIP_FRAMES));
    }
    type.version = java > 5 ? Opcodes.V17 : Opcodes.V1_5;
    ClassWriter writer = new ClassWriter(0);
    type.accept(writer);
    return writer.toByteArray();
  }

  private static Map<String, String> thrownBy(Class<?> type, UnaryOperator<Throwable> export)
      throws IllegalAccessException {
    Map<String, String> messages = new TreeMap<>();
    for (Method method : type.getDeclaredMethods()) {
      if (method.getModifiers() == (Modifier.PUBLIC | Modifier.STATIC)) {
        try {
          method.invoke(null);
          throw new AssertionError(method + " did not throw");
        } catch (InvocationTargetException e) {
          messages.put(method.getName(), export.apply(e.getCause()).toString());
        }
      }
    }
    return messages;
  }

  /** A class whose method {@code copy} reads a static field of a type, and writes it back. */
  private static Sandbox withFieldOf(String type) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    int access = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC;
    writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "Holder", null, "java/lang/Object", null);
    writer.visitField(access, "field", type, null, null);
    MethodVisitor copy = writer.visitMethod(access, "copy", "()Ljava/lang/Object;", null, null);
    copy.visitFieldInsn(Opcodes.GETSTATIC, "Holder", "field", type);
    copy.visitInsn(Opcodes.DUP);
    copy.visitFieldInsn(Opcodes.PUTSTATIC, "Holder", "field", type);
    copy.visitInsn(Opcodes.ARETURN);
    copy.visitMaxs(0, 0);
    return new Sandbox(new OneClass("Holder", writer.toByteArray()), false);
  }

  private static Object copy(Sandbox sandbox, Machine machine, Object value) throws Exception {
    Class<?> holder = sandbox.loadClass("Holder");
    if (value != null) {
      holder.getField("field").set(null, value);
    }
    return run(sandbox, machine, () -> holder.getMethod("copy").invoke(null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Lmissing/Type;", "[Lmissing/Type;", "Ljava/lang/Missing;"})
  void aFieldsTypeMayBeMissing(String type) throws Exception {
    assertThat(copy(withFieldOf(type), InertMachine.create(), null)).isNull();
  }

  @Test
  void aFieldsInterfaceMayBeInaccessible() throws Exception {
    Object buffer = ByteBuffer.allocateDirect(1);
    Sandbox sandbox = withFieldOf("Lsun/nio/ch/DirectBuffer;");
    assertThat(copy(sandbox, InertMachine.create(real -> buffer, identity()), null))
        .isSameAs(buffer);
  }

  @Test
  void aFieldsClassMayBeInaccessibleUnlessItsValueIsStale() throws Exception {
    Object builder = new StringBuilder();
    Sandbox sandbox = withFieldOf("Ljava/lang/AbstractStringBuilder;");
    assertThat(copy(sandbox, InertMachine.create(), builder)).isSameAs(builder);
    assertThatThrownBy(() -> copy(sandbox, InertMachine.create(real -> null, identity()), builder))
        .rootCause()
        .hasMessageContaining("no access");
    assertThatThrownBy(() -> copy(sandbox, InertMachine.create(identity(), value -> null), builder))
        .rootCause()
        .hasMessageContaining("no access");
  }
}
