package dev.lockfree.verify.explore;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.Subjects;
import dev.lockfree.verify.catalog.Catalog;
import dev.lockfree.verify.memory.MemoryModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Weakens each ordered access in core's stacks and queues, one at a time, and checks that the
 * verifier catches every mutant but those for which {@code survivors.txt} gives a reason.
 */
@Tag("long")
class MutationTest {
  private static final Map<String, String> WEAKER =
      Map.of(
          "getVolatile",
          "getOpaque",
          "getAcquire",
          "getOpaque",
          "setRelease",
          "setOpaque",
          "fullFence",
          "acquireFence",
          "getAndAdd",
          "getAndAddAcquire",
          "compareAndExchange",
          "compareAndExchangeAcquire",
          "compareAndSet",
          "compareAndSetAcquire");

  /** Each class, with the subjects that use it. */
  private static final Map<String, List<String>> USERS = new TreeMap<>();

  static {
    for (String name :
        List.of(
            "stack/TreiberStack",
            "stack/StampedStack",
            "stack/RefCountedStack",
            "queue/MichaelScottQueue",
            "queue/StampedQueue",
            "queue/RefCountedQueue",
            "queue/SegmentQueue",
            "queue/MpscQueue",
            "queue/SpscQueue",
            "memory/LlScCell")) {
      USERS.put(name, List.of(name.substring(name.indexOf('/') + 1)));
    }
    USERS.put("queue/SegmentedQueue", List.of("SegmentQueue", "MpscQueue"));
    USERS.put("queue/Segment", List.of("SegmentQueue", "MpscQueue"));
    USERS.put("memory/NodePool", List.of("StampedStack", "StampedQueue"));
    USERS.put("internal/CountedNodes", List.of("RefCountedStack", "RefCountedQueue"));
  }

  @Test
  void everyMutantIsCaughtOrExplained() throws IOException {
    List<String> survivors = new ArrayList<>();
    for (Map.Entry<String, List<String>> entry : USERS.entrySet()) {
      String file = "dev/lockfree/" + entry.getKey() + ".class";
      Map<String, Integer> counts = new HashMap<>();
      for (int index = 0; ; index++) {
        ClassNode type = new ClassNode();
        try (InputStream in = MutationTest.class.getClassLoader().getResourceAsStream(file)) {
          new ClassReader(in).accept(type, 0);
        }
        String mutant = mutate(type, index);
        if (mutant == null) {
          break;
        }
        mutant += " " + counts.merge(mutant, 1, Integer::sum);
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.accept(writer);
        boolean caught = isCaught(file, writer.toByteArray(), entry.getValue());
        System.out.println((caught ? "caught    " : "survived  ") + mutant);
        if (!caught) {
          survivors.add(mutant);
        }
      }
    }
    try (InputStream in = MutationTest.class.getResourceAsStream("survivors.txt")) {
      assertThat(new String(in.readAllBytes(), UTF_8).lines().toList()).containsAll(survivors);
    }
  }

  /** Weakens the access with that number, and returns its name; or null if there is none. */
  private static String mutate(ClassNode type, int index) {
    int seen = 0;
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof MethodInsnNode call
            && call.owner.endsWith("VarHandle")
            && WEAKER.containsKey(call.name)
            && seen++ == index) {
          String name =
              type.name.substring(type.name.lastIndexOf('/') + 1)
                  + "."
                  + method.name
                  + " "
                  + call.name;
          // VarHandle has no compareAndSetAcquire, but the explorer reads the name as it should.
          call.name = WEAKER.get(call.name);
          return name;
        }
      }
    }
    return null;
  }

  private static boolean isCaught(String file, byte[] mutant, List<String> subjects) {
    ClassLoader loader =
        new ClassLoader(MutationTest.class.getClassLoader()) {
          @Override
          public InputStream getResourceAsStream(String name) {
            return name.equals(file)
                ? new ByteArrayInputStream(mutant)
                : super.getResourceAsStream(name);
          }
        };
    return subjects.stream()
        .map(name -> Subjects.of(Catalog.find(name).orElseThrow().type()))
        .anyMatch(
            subject ->
                CatalogTest.violation(
                        subject,
                        loader,
                        MemoryModel.JAVA,
                        false,
                        Integer.getInteger("effort", 6000))
                    .isPresent());
  }
}
