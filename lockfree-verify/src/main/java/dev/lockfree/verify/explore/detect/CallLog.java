package dev.lockfree.verify.explore.detect;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.CallSpan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The calls of one execution of a scenario, and the order in which they began and returned. */
public final class CallLog {
  private final @Nullable CallSpan[] byId;

  /** Each call's id, once when it begins and again when it returns. */
  private final int[] order;

  private int moments;

  /** Takes the number of calls in the scenario. */
  public CallLog(int count) {
    byId = new CallSpan[count];
    order = new int[2 * count];
  }

  /** Notes that a call has begun or, the second time, that it has returned. */
  public void add(CallSpan call) {
    byId[call.id()] = call;
    order[moments++] = call.id();
  }

  @Nullable CallSpan get(int id) {
    return byId[id];
  }

  /** Those that have begun, in the order of their ids. */
  public List<CallSpan> begun() {
    List<CallSpan> begun = new ArrayList<>(byId.length);
    for (CallSpan call : byId) {
      if (call != null) {
        begun.add(call);
      }
    }
    return begun;
  }

  /** Each call, once for when it began and again for when it returned. */
  public List<CallSpan> moments() {
    List<CallSpan> all = new ArrayList<>(moments);
    for (int i = 0; i < moments; i++) {
      all.add(requireNonNull(byId[order[i]]));
    }
    return all;
  }
}
