package dev.lockfree.verify;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;

/** Which source files use which others of their own package, as their class files tell. */
final class FileGraph {
  private static final int CONSTANT_CLASS = 7;

  private final Map<String, Set<String>> uses = new TreeMap<>();

  static FileGraph of(Path classes) throws IOException {
    FileGraph graph = new FileGraph();
    try (Stream<Path> files = Files.walk(classes)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        graph.add(new ClassReader(Files.readAllBytes(file)));
      }
    }
    return graph;
  }

  static String packageOf(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('/')));
  }

  private static String fileOf(String name) {
    return name.split("\\$", -1)[0];
  }

  private void add(ClassReader reader) {
    String file = fileOf(reader.getClassName());
    Set<String> used = uses.computeIfAbsent(file, unused -> new HashSet<>());
    Remapper collector =
        new Remapper(Opcodes.ASM9) {
          @Override
          public String map(String name) {
            if (packageOf(name).equals(packageOf(file))) {
              used.add(fileOf(name));
            }
            return name;
          }
        };
    reader.accept(new ClassRemapper(new ClassNode(), collector), 0);
    // Only the constant pool names the class of a constant that the compiler has copied.
    char[] buffer = new char[reader.getMaxStringLength()];
    for (int i = 1; i < reader.getItemCount(); i++) {
      if (reader.getItem(i) > 0 && reader.readByte(reader.getItem(i) - 1) == CONSTANT_CLASS) {
        collector.mapType(((Type) reader.readConst(i, buffer)).getInternalName());
      }
    }
  }

  /** Each largest set of files that all depend on one another, if it has more than so many. */
  Set<Set<String>> cyclesOfMoreThan(int files) {
    Map<String, Set<String>> reached = new TreeMap<>();
    uses.keySet().forEach(file -> reached.put(file, reachedFrom(file)));
    Set<Set<String>> cycles = new LinkedHashSet<>();
    reached.forEach(
        (file, others) -> {
          Set<String> cycle = new TreeSet<>(others);
          cycle.removeIf(other -> !reached.getOrDefault(other, Set.of()).contains(file));
          if (cycle.size() > files) {
            cycles.add(cycle);
          }
        });
    return cycles;
  }

  private Set<String> reachedFrom(String file) {
    Set<String> reached = new HashSet<>();
    Deque<String> open = new ArrayDeque<>(Set.of(file));
    while (!open.isEmpty()) {
      String next = open.pop();
      if (reached.add(next)) {
        open.addAll(uses.getOrDefault(next, Set.of()));
      }
    }
    return reached;
  }
}
