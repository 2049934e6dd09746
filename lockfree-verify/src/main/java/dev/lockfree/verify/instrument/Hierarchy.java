package dev.lockfree.verify.instrument;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Answers questions about classes from their files, without loading them. */
final class Hierarchy {
  /** A member, with the class that declares it. */
  record Member(String owner, int access) {}

  private record Header(
      @Nullable String parent, String[] interfaces, Map<String, Integer> members) {}

  private final ClassLoader source;
  private final Map<String, Optional<Header>> headers = new HashMap<>();

  Hierarchy(ClassLoader source) {
    this.source = source;
  }

  byte @Nullable [] bytes(String name) {
    try (InputStream in = source.getResourceAsStream(name + ".class")) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      return null;
    }
  }

  /** Finds a field by its name, or a method by its name and descriptor. Null if it is missing. */
  @Nullable Member find(String owner, String key) {
    Header header = headers.computeIfAbsent(owner, this::read).orElse(null);
    if (header == null) {
      return null;
    }
    Integer access = header.members.get(key);
    Member found =
        access != null
            ? new Member(owner, access)
            : header.parent == null ? null : find(header.parent, key);
    for (int i = 0; found == null && i < header.interfaces.length; i++) {
      found = find(header.interfaces[i], key);
    }
    return found;
  }

  private Optional<Header> read(String name) {
    byte[] bytes = bytes(name);
    if (bytes == null) {
      return Optional.empty();
    }
    Map<String, Integer> members = new HashMap<>();
    ClassReader reader = new ClassReader(bytes);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable FieldVisitor visitField(
              int access, String field, String type, String signature, Object value) {
            members.put(field, access);
            return null;
          }

          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String method, String type, String signature, String[] thrown) {
            members.put(method + type, access);
            return null;
          }
        },
        ClassReader.SKIP_CODE);
    return Optional.of(new Header(reader.getSuperName(), reader.getInterfaces(), members));
  }
}
