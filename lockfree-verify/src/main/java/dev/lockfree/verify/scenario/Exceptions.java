package dev.lockfree.verify.scenario;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.subject.Action;
import dev.lockfree.verify.subject.BadSubjectException;
import dev.lockfree.verify.subject.Request;
import dev.lockfree.verify.subject.Snapshots;
import dev.lockfree.verify.subject.Subject;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Notices operations that only ever throw. They meet their own specification, and test nothing. */
final class Exceptions {
  private static final String REMEDY =
      "Keys and elements can be numbers, strings, enums, UUIDs or records of these, where the class"
          + " or its factory method declares them; for others, write @Operation methods";

  private final Subject subject;
  private final Function<Subject, SequentialRunner> runners;
  private final Set<String> returned = new HashSet<>();
  private final Map<String, Snapshots.Thrown> firstThrown = new LinkedHashMap<>();
  private boolean tried;
  private boolean canReturn;
  private boolean triedAdding;
  private @Nullable String refusal;

  Exceptions(Subject subject, Function<Subject, SequentialRunner> runners) {
    this.subject = subject;
    this.runners = runners;
  }

  void record(History history) {
    for (Call call : history.calls()) {
      if (call.result() instanceof Snapshots.Thrown thrown) {
        firstThrown.putIfAbsent(call.invocation().operation(), thrown);
      } else if (!call.isPending()) {
        returned.add(call.invocation().operation());
      }
    }
    if (!triedAdding && !firstThrown.isEmpty()) {
      // The only scenario may add nothing but an element that is meant to be refused.
      triedAdding = true;
      refusal = subject.actions().stream().anyMatch(Action::adds) ? findRefusal() : null;
    }
    if (!tried && returned.isEmpty() && !firstThrown.isEmpty()) {
      // The scenarios so far, or the only one, may just have left out the calls that work.
      tried = true;
      Experiments run = new Experiments(subject, runners.apply(subject));
      canReturn =
          run.typicalCalls().stream()
              .map(call -> run.last(List.of(), call))
              .anyMatch(r -> r != Experiments.BLOCKS && !(r instanceof Snapshots.Thrown));
    }
  }

  void requireSomeResult() {
    if (returned.isEmpty() && !canReturn && !firstThrown.isEmpty()) {
      Map.Entry<String, Snapshots.Thrown> first = firstThrown.entrySet().iterator().next();
      throw new BadSubjectException(
          "every call throws, so nothing was tested: %s() throws %s"
              .formatted(first.getKey(), first.getValue().describe()));
    }
  }

  /** In the one-line check, a collection that refuses all that it is given tests nothing. */
  void requireSomeAddition() {
    if (refusal != null && subject.actions().stream().noneMatch(this::hasAdded)) {
      throw new BadSubjectException(
          "every call that adds throws, so nothing was tested: " + refusal + ". " + REMEDY);
    }
  }

  private boolean hasAdded(Action action) {
    return action.adds() && returned.contains(action.name());
  }

  /** Says how the first call that adds throws, if each of them does on a fresh instance. */
  private @Nullable String findRefusal() {
    Experiments run = new Experiments(subject, runners.apply(subject));
    String first = null;
    for (Request call : run.typicalCalls()) {
      if (subject.action(call).adds()) {
        if (!(run.last(List.of(), call) instanceof Snapshots.Thrown thrown)) {
          return null;
        }
        String name = subject.action(call).name();
        first = first != null ? first : name + "() throws " + thrown.describe();
      }
    }
    return first;
  }

  List<String> notes() {
    return firstThrown.entrySet().stream()
        .filter(entry -> !returned.contains(entry.getKey()))
        .map(e -> "Every call of %s() threw: %s.".formatted(e.getKey(), e.getValue().describe()))
        .toList();
  }
}
