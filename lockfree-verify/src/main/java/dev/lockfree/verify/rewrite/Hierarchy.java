package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACC_INTERFACE;

import dev.lockfree.verify.hooks.Loader.Member;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.naming.StandIns;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Answers questions about classes from their files, without loading them. */
public final class Hierarchy {
  private record Header(
      boolean isInterface,
      @Nullable String parent,
      String[] interfaces,
      Map<String, Member> members) {}

  private static final Header MISSING = new Header(false, null, new String[0], Map.of());

  private final ClassLoader source;
  private final Map<String, Header> headers = new HashMap<>();

  /** A class's header is often asked for just before it is loaded, or just after. */
  private final Map<String, byte[]> files = new HashMap<>();

  public Hierarchy(ClassLoader source) {
    this.source = source;
  }

  /** Returns the file of a class, or of its stand-in; null if there is none. */
  public byte @Nullable [] bytes(String name) {
    byte[] bytes = files.get(name);
    if (bytes == null) {
      try (InputStream in = open(name)) {
        bytes = in == null ? null : StandIns.adapt(name, in.readAllBytes());
        files.put(name, bytes);
      } catch (IOException e) {
        return null;
      }
    }
    return bytes;
  }

  /** Adds a class that the code has made. Returns false if another has its name. */
  public boolean add(String name, byte[] file) {
    if (bytes(name) == null) {
      files.put(name, file);
      headers.remove(name);
    }
    return Arrays.equals(bytes(name), file);
  }

  private @Nullable InputStream open(String name) throws IOException {
    String standIn = StandIns.of(name);
    if (standIn != null) {
      return Hierarchy.class.getResourceAsStream("/" + standIn + ".class");
    }
    // Asking the module is much quicker than asking a loader, which searches them all.
    InputStream base =
        Names.isJdk(name) ? Object.class.getModule().getResourceAsStream(name + ".class") : null;
    return base != null ? base : source.getResourceAsStream(name + ".class");
  }

  /** Finds a field by its name, or a method by its name and descriptor. Null if it is missing. */
  public @Nullable Member find(String owner, String key) {
    Header header = header(owner);
    Member found = header.members.get(key);
    if (found == null && header.parent != null) {
      found = find(header.parent, key);
    }
    for (int i = 0; found == null && i < header.interfaces.length; i++) {
      found = find(header.interfaces[i], key);
    }
    return found;
  }

  /**
   * Whether a class's static initialiser becomes a {@link ClassInitializer}. The JVM keeps those of
   * the JDK's classes, and those whose static fields must stay final.
   */
  public boolean hasMovedInitializer(String name) {
    if (Names.isJdk(name) || !Names.isRewritten(name)) {
      return false;
    }
    Header header = header(name);
    return !header.isInterface
        && header.members.containsKey("<clinit>()V")
        && !header.members.containsKey("serialPersistentFields");
  }

  /** Whether a class, or one above it, has a moved initialiser. */
  public boolean needsInitializing(@Nullable String name) {
    return name != null
        && !Names.isJdk(name)
        && (hasMovedInitializer(name) || needsInitializing(header(name).parent));
  }

  /** The nearest class that two classes both are or extend. */
  String commonSuperclass(String first, String second) {
    for (String above = first; above != null; above = header(above).parent) {
      for (String other = second; other != null; other = header(other).parent) {
        if (above.equals(other)) {
          return above;
        }
      }
    }
    return "java/lang/Object";
  }

  private Header header(String name) {
    Header header = headers.get(name);
    if (header == null) {
      header = read(name);
      headers.put(name, header);
    }
    return header;
  }

  private Header read(String name) {
    byte[] bytes = bytes(name);
    if (bytes == null) {
      return MISSING;
    }
    Map<String, Member> members = new HashMap<>();
    ClassReader reader = new ClassReader(bytes);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable FieldVisitor visitField(
              int access, String field, String type, String signature, Object value) {
            members.put(field, new Member(name, access, type));
            return null;
          }

          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String method, String type, String signature, String[] thrown) {
            members.put(method.concat(type), new Member(name, access, type));
            return null;
          }
        },
        ClassReader.SKIP_CODE);
    boolean isInterface = (reader.getAccess() & ACC_INTERFACE) != 0;
    return new Header(isInterface, reader.getSuperName(), reader.getInterfaces(), members);
  }
}
