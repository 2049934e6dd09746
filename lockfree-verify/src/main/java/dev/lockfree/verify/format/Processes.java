package dev.lockfree.verify.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Numbers a file's processes, and tells its clients from its helpers.
 *
 * <p>Jepsen's clients are numbers, and a process with a name does something else, such as watching
 * the cluster. But people also name clients. So a named process is a helper only in a file that has
 * numbered clients, and only if it never calls the model.
 */
final class Processes {
  private final Map<String, Integer> threads = new HashMap<>();

  /** The names of threads -1, -2 and so on. */
  private final List<String> names = new ArrayList<>();

  private final BitSet namedClients = new BitSet();
  private final Map<Integer, FormatException> suspects = new LinkedHashMap<>();
  private boolean numberedClients;

  /** Returns a process's own number, or a negative one for a name. */
  int thread(@Nullable Object process) {
    if (process instanceof Long number && number >= 0 && number <= Integer.MAX_VALUE) {
      return number.intValue();
    }
    String name = process instanceof Keyword word ? word.name : String.valueOf(process);
    Integer known = threads.get(name);
    if (known == null) {
      known = name.matches("0|[1-9][0-9]{0,8}") ? Integer.parseInt(name) : -1 - names.size();
      threads.put(name, known);
      if (known < 0) {
        names.add(name);
      }
    }
    return known;
  }

  String name(int thread) {
    return thread < 0 ? names.get(-1 - thread) : Integer.toString(thread);
  }

  Map<Integer, String> names() {
    Map<Integer, String> all = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      all.put(-1 - i, names.get(i));
    }
    return Collections.unmodifiableMap(all);
  }

  /** Notes that a thread called the model. */
  void addClient(int thread) {
    if (thread < 0) {
      namedClients.set(-1 - thread);
    } else {
      numberedClients = true;
    }
  }

  /** Notes an event that is an error unless its named process turns out to be a helper. */
  void suspect(int thread, FormatException error) {
    suspects.putIfAbsent(thread, error);
  }

  /** Refuses a client's unknown operation, and warns of a helper whose calls were left out. */
  void reportUnknownOperations(Consumer<FormatWarning> warnings) throws FormatException {
    for (Map.Entry<Integer, FormatException> suspect : suspects.entrySet()) {
      if (!numberedClients || namedClients.get(-1 - suspect.getKey())) {
        throw suspect.getValue();
      }
    }
    if (!suspects.isEmpty()) {
      Map.Entry<Integer, FormatException> first = suspects.entrySet().iterator().next();
      int line = first.getValue().line();
      warnings.accept(
          new FormatWarning(
              line,
              "The calls of process "
                  + FormatException.quote(name(first.getKey()))
                  + (suspects.size() == 1 ? "" : " and " + (suspects.size() - 1) + " more")
                  + " were left out, from line "
                  + line
                  + " on: "
                  + first.getValue().problem()
                  + "."));
    }
  }
}
