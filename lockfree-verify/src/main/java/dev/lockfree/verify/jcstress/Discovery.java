package dev.lockfree.verify.jcstress;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** Finds the jcstress tests on a class path, without loading anything else. */
public final class Discovery {
  private static final String MARK = "Lorg/openjdk/jcstress/annotations/JCStressTest;";

  private Discovery() {}

  /** Returns the binary names of the tests in some directories and jars, in order. */
  public static SortedSet<String> testsIn(List<Path> entries) throws IOException {
    SortedSet<String> names = new TreeSet<>();
    for (Path entry : entries) {
      if (Files.isDirectory(entry)) {
        scan(entry, names);
      } else {
        try (FileSystem jar = FileSystems.newFileSystem(entry)) {
          scan(jar.getPath("/"), names);
        } catch (ProviderNotFoundException e) {
          throw new IOException(entry + " is neither a directory nor a jar", e);
        }
      }
    }
    return names;
  }

  private static void scan(Path root, Set<String> names) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file :
          files
              .filter(
                  path ->
                      path.toString().endsWith(".class")
                          && !root.relativize(path).startsWith("org/openjdk/jcstress/infra"))
              .toList()) {
        byte[] bytes = Files.readAllBytes(file);
        if (new String(bytes, ISO_8859_1).contains(MARK)) {
          ClassNode type = new ClassNode();
          new ClassReader(bytes).accept(type, ClassReader.SKIP_CODE);
          if (type.visibleAnnotations != null
              && type.visibleAnnotations.stream().anyMatch(each -> each.desc.equals(MARK))) {
            names.add(type.name.replace('/', '.'));
          }
        }
      }
    }
  }
}
