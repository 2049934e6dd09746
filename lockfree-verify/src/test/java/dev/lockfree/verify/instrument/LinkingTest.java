package dev.lockfree.verify.instrument;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.hooks.Loader;
import dev.lockfree.verify.naming.Names;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;

/** Rewritten classes verify, and all that their code names can be resolved. */
@Tag("long")
class LinkingTest {
  private static final Path JARS =
      Path.of(System.getProperty("popular.jars", "target/popular-jars"));

  /** Only a security manager, a debugging flag or the JDK's own stable values lead to these. */
  private static final Pattern NEVER_REACHED =
      Pattern.compile(
          "sun/security/util/SecurityConstants|sun/util/logging/|java/util/ImmutableCollections\\$Stable");

  static List<Path> jars() throws IOException {
    try (Stream<Path> files = Files.list(JARS)) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("jars")
  void everyClassOfAPopularJarLinks(Path jar) throws Exception {
    List<URL> path = new ArrayList<>(List.of(jar.toUri().toURL()));
    for (Path other : jars()) {
      path.add(other.toUri().toURL());
    }
    try (JarFile file = new JarFile(jar.toFile());
        URLClassLoader loader =
            new URLClassLoader(path.toArray(new URL[0]), ClassLoader.getPlatformClassLoader())) {
      assertAllLink(
          jar.getFileName().toString(),
          loader,
          classes(file.stream().map(JarEntry::getName)).toList());
    }
  }

  @Test
  void everyCopyOfAJdkClassLinks() throws Exception {
    Path base = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base");
    try (Stream<Path> files = Files.walk(base.resolve("java/util"))) {
      List<String> names =
          classes(files.map(file -> base.relativize(file).toString()))
              .filter(
                  name -> Names.isCopied(name) || (Names.hasCompanion(name) && !name.contains("$")))
              .toList();
      assertAllLink("java.base", ClassLoader.getPlatformClassLoader(), reachable(names));
    }
  }

  /** The public classes, and those that they name, directly or not. The rest are never loaded. */
  private static List<String> reachable(List<String> names) throws Exception {
    List<String> reached = new ArrayList<>();
    for (String name : names) {
      if (Modifier.isPublic(Class.forName(name.replace('/', '.'), false, null).getModifiers())) {
        reached.add(name);
      }
    }
    Set<String> rest = new HashSet<>(names);
    reached.forEach(rest::remove);
    Remapper collector =
        new Remapper(Opcodes.ASM9) {
          @Override
          public String map(String name) {
            if (rest.remove(name)) {
              reached.add(name);
            }
            return name;
          }
        };
    for (int i = 0; i < reached.size(); i++) {
      new ClassReader(reached.get(i)).accept(new ClassRemapper(new ClassNode(), collector), 0);
    }
    return reached;
  }

  private static Stream<String> classes(Stream<String> files) {
    return files
        .filter(name -> name.endsWith(".class") && !name.contains("-"))
        .map(name -> name.substring(0, name.length() - ".class".length()));
  }

  private static void assertAllLink(String title, ClassLoader loader, List<String> names)
      throws Exception {
    byte[] opener = opener();
    Sandbox sandbox =
        new Sandbox(
            new ClassLoader(loader) {
              @Override
              public InputStream getResourceAsStream(String name) {
                return name.equals("Opener.class")
                    ? new ByteArrayInputStream(opener)
                    : super.getResourceAsStream(name);
              }
            },
            false);
    FutureTask<List<String>> task = new FutureTask<>(() -> failures(title, sandbox, names));
    // Making a lambda's class may initialise its interfaces, whose code then calls the machine.
    InertMachine.start(task, sandbox, InertMachine.create());
    assertThat(task.get()).isEmpty();
  }

  private static List<String> failures(String title, Sandbox sandbox, List<String> names)
      throws Exception {
    MethodHandles.Lookup lookup =
        (MethodHandles.Lookup) sandbox.load("Opener").getMethod("open").invoke(null);
    List<String> failures = new ArrayList<>();
    int linked = 0;
    int references = 0;
    for (String name : names) {
      try {
        byte[] file = sandbox.rewriter.rewrite(sandbox.hierarchy.bytes(name));
        Linker.Result result =
            Linker.link(sandbox.load(new ClassReader(file).getClassName()), file, lookup);
        result
            .failures()
            .keySet()
            .removeIf(
                reference ->
                    wasDangling(sandbox, reference)
                        || NEVER_REACHED.matcher(name + reference).find());
        result
            .failures()
            .forEach((reference, why) -> failures.add(name + " -> " + reference + ": " + why));
        references += result.references();
        linked++;
      } catch (LinkageError | RuntimeException e) {
        if (!(e instanceof NoClassDefFoundError) || Names.isJdk(name)) {
          failures.add(name + ": " + e);
        }
      }
    }
    System.out.printf(
        "%s: %d of %d classes linked, %d references%n", title, linked, names.size(), references);
    assertThat(linked)
        .as("classes whose optional dependencies are present")
        .isGreaterThan(names.size() / 2);
    return failures;
  }

  /** Whether a library calls a constructor that it never had, as the stub of Scala's Array does. */
  private static boolean wasDangling(Sandbox sandbox, String reference) {
    int dot = reference.indexOf(".<init>");
    if (dot < 0 || reference.contains(Names.PREFIX)) {
      return false;
    }
    String owner = reference.substring(0, dot);
    Loader.Member found = sandbox.hierarchy.find(owner, reference.substring(dot + 1));
    return found == null || !found.owner().equals(owner);
  }

  /** A class that hands out a lookup with full privileges in the sandbox. */
  private static byte[] opener() {
    String descriptor = "()Ljava/lang/invoke/MethodHandles$Lookup;";
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "Opener", null, "java/lang/Object", null);
    MethodVisitor open =
        writer.visitMethod(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "open", descriptor, null, null);
    open.visitMethodInsn(
        Opcodes.INVOKESTATIC, "java/lang/invoke/MethodHandles", "lookup", descriptor, false);
    open.visitInsn(Opcodes.ARETURN);
    open.visitMaxs(0, 0);
    return writer.toByteArray();
  }
}
