package dev.lockfree.agent;

import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The entry point, as in {@code -javaagent:lockfree-agent.jar=com.acme,chunk=2000,increment=1}.
 * Each plain word names a package, with its subpackages, whose stores count.
 */
public final class Agent {
  private static final int DEFAULT_CHUNK = 2000;

  private Agent() {}

  /** Starts counting, or ends the JVM with code 2 if the options make no sense. */
  public static void premain(@Nullable String options, Instrumentation instrumentation) {
    List<String> packages = new ArrayList<>();
    int chunk = DEFAULT_CHUNK;
    int increment = 1;
    for (String option : Objects.toString(options, "").split(",", -1)) {
      if (option.matches("chunk=[1-9]\\d{0,8}")) {
        chunk = Integer.parseInt(option.substring("chunk=".length()));
      } else if (option.matches("increment=[1-9]\\d{0,8}")) {
        increment = Integer.parseInt(option.substring("increment=".length()));
      } else if (option.matches("[\\p{L}\\w$]+(\\.[\\p{L}\\w$]+)*")) {
        packages.add(option.replace('.', '/') + "/");
      } else {
        refuse("'" + option + "' is not a package, chunk=N or increment=N with N above 0");
      }
    }
    if (packages.isEmpty()) {
      refuse("name at least one package, as in -javaagent:lockfree-agent.jar=com.acme");
    }
    Stores.configure(chunk, increment);
    instrumentation.addTransformer(new StoreCounting(packages));
  }

  private static void refuse(String message) {
    System.err.println("lockfree-agent: " + message);
    System.exit(2);
  }
}
