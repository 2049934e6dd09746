package dev.lockfree.faults;

import dev.lockfree.queue.ConcurrentQueue;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Loads core and its tests a second time. It marks the places that can fail in core's classes, and
 * in those of the tests whose names contain {@code Specimen}.
 */
final class FaultLoader extends ClassLoader {
  private static final Set<Class<?>> SHARED =
      Set.of(Fault.class, Places.class, Trial.class, Trial.Body.class, Trial.Calls.class);
  private static final String CORE =
      ConcurrentQueue.class.getProtectionDomain().getCodeSource().getLocation().getPath();

  private final Map<String, ClassNode> outlines = new ConcurrentHashMap<>();

  FaultLoader() {
    super(FaultLoader.class.getClassLoader());
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    if (!name.startsWith("dev.lockfree.")
        || SHARED.stream().anyMatch(type -> type.getName().equals(name))) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    URL file = file(name.replace('.', '/'));
    if (file == null) {
      throw new ClassNotFoundException(name);
    }
    byte[] bytes = read(file);
    if (file.getPath().contains(CORE) || name.contains("Specimen")) {
      bytes = mark(bytes);
    }
    return defineClass(name, bytes, 0, bytes.length);
  }

  private byte[] mark(byte[] bytes) {
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            return new PlaceMarker(
                super.visitMethod(access, name, descriptor, signature, exceptions),
                reader.getClassName() + "." + name,
                FaultLoader.this::declarer);
          }
        },
        0);
    return writer.toByteArray();
  }

  /** Returns the class whose code a call runs. An abstract method of ours is taken to stay ours. */
  private String declarer(String owner, String method) {
    for (String name = owner; name != null && owner.startsWith("dev/lockfree/"); ) {
      ClassNode type = outlines.computeIfAbsent(name, this::outline);
      for (MethodNode each : type.methods) {
        if (method.equals(each.name + each.desc)) {
          return (each.access & Opcodes.ACC_ABSTRACT) == 0 ? name : owner;
        }
      }
      name = type.superName;
    }
    return owner;
  }

  private ClassNode outline(String name) {
    ClassNode type = new ClassNode();
    new ClassReader(read(file(name))).accept(type, ClassReader.SKIP_CODE);
    return type;
  }

  private URL file(String internalName) {
    return getParent().getResource(internalName + ".class");
  }

  private static byte[] read(URL file) {
    try (InputStream in = file.openStream()) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
