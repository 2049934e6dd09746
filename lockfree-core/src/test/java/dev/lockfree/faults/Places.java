package dev.lockfree.faults;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What rewritten code calls wherever it could fail. Nothing fails in a class's initialiser. */
public final class Places {
  static volatile Trial trial;

  private static final Set<String> LINKED = ConcurrentHashMap.newKeySet();
  private static final ThreadLocal<int[]> INITIALISERS = ThreadLocal.withInitial(() -> new int[1]);

  private Places() {}

  public static void initialiserBegins() {
    INITIALISERS.get()[0]++;
  }

  public static void initialiserEnds() {
    INITIALISERS.get()[0]--;
  }

  public static void allocation(String place) {
    pass(Fault.HEAP, place);
  }

  public static void call(String place) {
    pass(Fault.STACK, place);
  }

  public static void linking(String place) {
    Trial current = trial;
    if (isInitialising()) {
      LINKED.add(place);
    } else if (current != null && current.warming) {
      current.linked.add(place);
    } else if (current != null && !current.linked.contains(place) && !LINKED.contains(place)) {
      allocation(place);
    }
  }

  private static void pass(Fault fault, String place) {
    Trial current = trial;
    if (current != null && current.fault == fault && !isInitialising()) {
      current.pass(place);
    }
  }

  private static boolean isInitialising() {
    return INITIALISERS.get()[0] > 0;
  }
}
