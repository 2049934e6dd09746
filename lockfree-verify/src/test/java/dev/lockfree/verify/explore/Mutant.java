package dev.lockfree.verify.explore;

import dev.lockfree.internal.Debts;
import dev.lockfree.internal.Handles;
import dev.lockfree.verify.hooks.Site;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * A class of core with one access weakened: a read or write to opaque, an update to acquire, and a
 * fence to one that only acquires. {@link Debts} are left alone: only errors of the JVM lead there,
 * which no model raises.
 *
 * @param name the class, the method, the access, and its number among such accesses there
 */
record Mutant(String name, String file, byte[] bytes) {
  private static final Type HANDLE = Type.getType(VarHandle.class);
  private static final String OWN_HANDLE = "MUTATED";

  /** The line number that marks the weakened access. */
  private static final int LINE = 65_000;

  /** VarHandle has no compareAndSetAcquire, but the explorer reads the name as it should. */
  private static final Map<String, String> WEAKER =
      Map.of(
          "getVolatile", "getOpaque",
          "getAcquire", "getOpaque",
          "setVolatile", "setOpaque",
          "setRelease", "setOpaque",
          "fullFence", "acquireFence",
          "releaseFence", "acquireFence",
          "getAndAdd", "getAndAddAcquire",
          "getAndSet", "getAndSetAcquire",
          "compareAndExchange", "compareAndExchangeAcquire",
          "compareAndSet", "compareAndSetAcquire");

  /** Every mutant of a class, in the order of its code. Its nested classes are not included. */
  static List<Mutant> of(Class<?> original) throws IOException, ClassNotFoundException {
    String file = Type.getInternalName(original) + ".class";
    String className = original.getName().substring(original.getPackageName().length() + 1);
    List<Mutant> mutants = new ArrayList<>();
    Map<String, Integer> counts = new HashMap<>();
    while (original != Debts.class) {
      ClassNode type = new ClassNode();
      try (InputStream in = Mutant.class.getClassLoader().getResourceAsStream(file)) {
        new ClassReader(in).accept(type, 0);
      }
      String access = weaken(type, mutants.size());
      if (access == null) {
        break;
      }
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      type.accept(writer);
      String name = className + "." + access;
      name += " " + counts.merge(name, 1, Integer::sum);
      mutants.add(new Mutant(name, file, writer.toByteArray()));
    }
    return mutants;
  }

  /** Whether a step was taken by the weakened access. */
  static boolean isWeakened(Site site) {
    return site.toString().endsWith(":" + LINE);
  }

  private static String weaken(ClassNode type, int index) throws ClassNotFoundException {
    int seen = 0;
    for (MethodNode method : type.methods) {
      int line = 0;
      for (AbstractInsnNode instruction : method.instructions) {
        line = instruction instanceof LineNumberNode number ? number.line : line;
        if (instruction instanceof MethodInsnNode call
            && call.owner.equals(HANDLE.getInternalName())
            && WEAKER.containsKey(call.name)
            && seen++ == index) {
          String access = method.name + " " + call.name;
          call.name = WEAKER.get(call.name);
          mark(method, call, line);
          return access;
        }
        if (instruction instanceof FieldInsnNode access
            && isMutable(declaration(access))
            && seen++ == index) {
          mark(method, access, line);
          method.instructions.insert(access, opaque(type, access, method.maxLocals));
          method.instructions.remove(access);
          addHandle(type, declaration(access));
          return method.name + " " + access.name;
        }
      }
    }
    return null;
  }

  private static void mark(MethodNode method, AbstractInsnNode access, int line) {
    method.instructions.insertBefore(access, lineNumber(LINE));
    method.instructions.insert(access, lineNumber(line));
  }

  private static InsnList lineNumber(int line) {
    LabelNode label = new LabelNode();
    InsnList code = new InsnList();
    code.add(label);
    code.add(new LineNumberNode(line, label));
    return code;
  }

  private static boolean isMutable(Field field) {
    return Modifier.isVolatile(field.getModifiers()) && field.getDeclaringClass() != Debts.class;
  }

  private static Field declaration(FieldInsnNode access) throws ClassNotFoundException {
    Class<?> type = Class.forName(access.owner.replace('/', '.'));
    for (; ; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(access.name)) {
          return field;
        }
      }
    }
  }

  private static InsnList opaque(ClassNode type, FieldInsnNode field, int freeLocal) {
    boolean reads = field.getOpcode() == Opcodes.GETFIELD;
    InsnList code = new InsnList();
    code.add(new FieldInsnNode(Opcodes.GETSTATIC, type.name, OWN_HANDLE, HANDLE.getDescriptor()));
    code.add(new InsnNode(Opcodes.SWAP));
    if (!reads) {
      Type value = Type.getType(field.desc);
      code.insert(new VarInsnNode(value.getOpcode(Opcodes.ISTORE), freeLocal));
      code.add(new VarInsnNode(value.getOpcode(Opcodes.ILOAD), freeLocal));
    }
    String descriptor = "(L" + field.owner + ";" + (reads ? ")" + field.desc : field.desc + ")V");
    code.add(
        new MethodInsnNode(
            Opcodes.INVOKEVIRTUAL,
            HANDLE.getInternalName(),
            reads ? "getOpaque" : "setOpaque",
            descriptor));
    return code;
  }

  /** Gives the class a handle of the field, which it finds first of all when it is initialised. */
  private static void addHandle(ClassNode type, Field field) {
    int constant = Opcodes.ACC_STATIC | Opcodes.ACC_FINAL;
    type.fields.add(new FieldNode(constant, OWN_HANDLE, HANDLE.getDescriptor(), null, null));
    MethodNode start = new MethodNode(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
    GeneratorAdapter code = new GeneratorAdapter(start, start.access, start.name, start.desc);
    String lookup = MethodHandles.Lookup.class.getName();
    code.invokeStatic(Type.getType(MethodHandles.class), Method.getMethod(lookup + " lookup()"));
    code.push(Type.getType(field.getDeclaringClass()));
    code.push(field.getName());
    code.push(Type.getType(field.getType()));
    code.invokeStatic(
        Type.getType(Handles.class),
        Method.getMethod(HANDLE.getClassName() + " field(" + lookup + ", Class, String, Class)"));
    code.putStatic(Type.getObjectType(type.name), OWN_HANDLE, HANDLE);
    for (MethodNode method : type.methods) {
      if (method.name.equals(start.name)) {
        method.instructions.insert(start.instructions);
        return;
      }
    }
    code.returnValue();
    type.methods.add(start);
  }

  /** A loader from which the explorer reads this class in place of the real one. */
  ClassLoader loader() {
    return new ClassLoader(Mutant.class.getClassLoader()) {
      @Override
      public InputStream getResourceAsStream(String resource) {
        return resource.equals(file)
            ? new ByteArrayInputStream(bytes)
            : super.getResourceAsStream(resource);
      }
    };
  }

  @Override
  public String toString() {
    return name;
  }
}
