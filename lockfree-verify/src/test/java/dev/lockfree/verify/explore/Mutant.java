package dev.lockfree.verify.explore;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A class of core with one access weakened: a read or write to opaque, an update to acquire. */
record Mutant(String name, String file, byte[] bytes) {
  private static final String CORE = "dev/lockfree/";
  private static final String HANDLE = "java/lang/invoke/VarHandle";

  /** VarHandle has no compareAndSetAcquire, but the explorer reads the name as it should. */
  private static final Map<String, String> WEAKER =
      Map.of(
          "getVolatile", "getOpaque",
          "getAcquire", "getOpaque",
          "setRelease", "setOpaque",
          "fullFence", "acquireFence",
          "getAndAdd", "getAndAddAcquire",
          "compareAndExchange", "compareAndExchangeAcquire",
          "compareAndSet", "compareAndSetAcquire");

  /** The classes with volatile fields, and where the handles named after those fields are. */
  private static final Map<String, String> HANDLES =
      Map.of(
          CORE + "internal/Cell", CORE + "internal/Cell",
          CORE + "memory/LlScCell", CORE + "memory/LlScCell",
          CORE + "queue/Segment", CORE + "queue/Segment",
          CORE + "queue/MichaelScottQueue$Node", CORE + "queue/MichaelScottQueue");

  /** Every mutant of a class, named by method and access, and numbered in the order of the code. */
  static List<Mutant> of(String className) throws IOException, ReflectiveOperationException {
    String file = CORE + className + ".class";
    List<Mutant> mutants = new ArrayList<>();
    Map<String, Integer> counts = new HashMap<>();
    while (true) {
      ClassNode type = new ClassNode();
      try (InputStream in = Mutant.class.getClassLoader().getResourceAsStream(file)) {
        new ClassReader(in).accept(type, 0);
      }
      String access = weaken(type, mutants.size());
      if (access == null) {
        return mutants;
      }
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      type.accept(writer);
      String name = className.substring(className.indexOf('/') + 1) + "." + access;
      name += " " + counts.merge(name, 1, Integer::sum);
      mutants.add(new Mutant(name, file, writer.toByteArray()));
    }
  }

  private static String weaken(ClassNode type, int index) throws ReflectiveOperationException {
    int seen = 0;
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof MethodInsnNode call
            && call.owner.equals(HANDLE)
            && WEAKER.containsKey(call.name)
            && seen++ == index) {
          String access = method.name + " " + call.name;
          call.name = WEAKER.get(call.name);
          return access;
        }
        if (instruction instanceof FieldInsnNode field && isVolatile(field) && seen++ == index) {
          method.instructions.insert(field, opaque(field));
          method.instructions.remove(field);
          return method.name + " " + field.name;
        }
      }
    }
    return null;
  }

  private static boolean isVolatile(FieldInsnNode access) throws ReflectiveOperationException {
    if (!HANDLES.containsKey(access.owner)) {
      return false;
    }
    Class<?> type = Class.forName(access.owner.replace('/', '.'));
    for (; type != null; type = type.getSuperclass()) {
      for (var field : type.getDeclaredFields()) {
        if (field.getName().equals(access.name)) {
          return (field.getModifiers() & Opcodes.ACC_VOLATILE) != 0;
        }
      }
    }
    return false;
  }

  private static InsnList opaque(FieldInsnNode field) {
    boolean reads = field.getOpcode() == Opcodes.GETFIELD;
    InsnList code = new InsnList();
    String handle = field.name.toUpperCase(Locale.ROOT);
    code.add(
        new FieldInsnNode(Opcodes.GETSTATIC, HANDLES.get(field.owner), handle, "L" + HANDLE + ";"));
    code.add(new InsnNode(reads ? Opcodes.SWAP : Opcodes.DUP_X2));
    code.add(new InsnNode(reads ? Opcodes.NOP : Opcodes.POP));
    String descriptor = "(L" + field.owner + ";" + (reads ? ")" + field.desc : field.desc + ")V");
    code.add(
        new MethodInsnNode(
            Opcodes.INVOKEVIRTUAL, HANDLE, reads ? "getOpaque" : "setOpaque", descriptor));
    return code;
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
}
