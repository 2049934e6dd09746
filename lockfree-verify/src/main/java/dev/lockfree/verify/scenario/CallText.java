package dev.lockfree.verify.scenario;

import dev.lockfree.verify.subject.Action;
import dev.lockfree.verify.subject.BadSubjectException;
import dev.lockfree.verify.subject.Literals;
import dev.lockfree.verify.subject.Parameter;
import dev.lockfree.verify.subject.Request;
import dev.lockfree.verify.subject.Subject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One call in a {@link ScenarioText}.
 *
 * <p>An argument that has no literal is written as it prints, or as {@code #2} if it is the second
 * such value of its parameter. Where arguments do not tell overloads apart, {@code put#2} is the
 * second operation of that name.
 */
record CallText(String name, List<String> arguments) {
  private static final int MAX_LISTED = 8;

  static String write(Subject subject, Request request) {
    Action action = subject.action(request);
    List<String> arguments = new ArrayList<>();
    for (Parameter parameter : action.parameters()) {
      arguments.add(spellings(parameter).get(request.choices().get(arguments.size())));
    }
    CallText plain = new CallText(action.name(), arguments);
    String overload =
        plain.resolve(subject).action() == request.action()
            ? ""
            : "#" + (plain.overloads(subject).indexOf(request.action()) + 1);
    return action.name() + overload + "(" + String.join(", ", arguments) + ")";
  }

  static String example(Subject subject) {
    int arity = subject.actions().get(0).parameters().size();
    return write(subject, new Request(Request.MAIN, 0, Collections.nCopies(arity, 0)));
  }

  /** How each of a parameter's values is written. No two are alike. */
  private static List<String> spellings(Parameter parameter) {
    List<String> printed =
        parameter.values().stream()
            .map(value -> Objects.requireNonNullElseGet(Literals.write(value), () -> print(value)))
            .toList();
    List<String> spellings = new ArrayList<>();
    int unwritten = 0;
    for (String text : printed) {
      boolean literal = Literals.write(parameter.values().get(spellings.size())) != null;
      boolean clear = (literal || isSafe(text)) && Collections.frequency(printed, text) == 1;
      unwritten += literal && clear ? 0 : 1;
      spellings.add(clear ? text : "#" + unwritten);
    }
    return spellings;
  }

  private static String print(Object value) {
    return value.getClass().isArray() ? "" : String.valueOf(value);
  }

  /** Whether printed text is one argument, and holds no identity hash, which would not last. */
  private static boolean isSafe(String text) {
    return text.matches("[ -~&&[^@#\"'\\\\]]{1,40}")
        && Literals.split(text).equals(List.of(text))
        && Literals.find(text + ")", 0, ')') == text.length();
  }

  private List<Integer> overloads(Subject subject) {
    int mark = name.indexOf('#');
    String plain = mark < 0 ? name : name.substring(0, mark);
    List<Integer> all =
        IntStream.range(0, subject.actions().size())
            .filter(index -> subject.actions().get(index).name().equals(plain))
            .boxed()
            .toList();
    int number = mark < 0 ? 0 : Integer.parseInt(name.substring(mark + 1));
    return mark < 0
        ? all
        : number < 1 || number > all.size() ? List.of() : List.of(all.get(number - 1));
  }

  /** The call, in a subject that has {@linkplain #admit admitted} it. */
  Request resolve(Subject subject) {
    return Objects.requireNonNull(find(subject));
  }

  private @Nullable Request find(Subject subject) {
    for (int index : overloads(subject)) {
      Action action = subject.actions().get(index);
      if (action.parameters().size() == arguments.size()) {
        List<Integer> choices =
            IntStream.range(0, arguments.size()).mapToObj(i -> choice(action, i)).toList();
        if (!choices.contains(-1)) {
          return new Request(Request.MAIN, index, choices);
        }
      }
    }
    return null;
  }

  private int choice(Action action, int position) {
    Parameter parameter = action.parameters().get(position);
    int spelt = spellings(parameter).indexOf(arguments.get(position));
    Object value = spelt < 0 ? literal(action, position) : null;
    return value == null ? spelt : parameter.values().indexOf(value);
  }

  private @Nullable Object literal(Action action, int position) {
    return action.read(arguments.get(position), position);
  }

  /**
   * Returns the subject with this call's arguments among the values of its parameters.
   *
   * @throws BadSubjectException if it has no such operation
   */
  Subject admit(Subject subject) {
    if (find(subject) != null) {
      return subject;
    }
    String problem = null;
    for (int index : overloads(subject)) {
      Action action = subject.actions().get(index);
      if (action.parameters().size() != arguments.size()) {
        continue;
      }
      List<Parameter> parameters = new ArrayList<>();
      for (int i = 0; i < arguments.size(); i++) {
        Parameter parameter = action.parameters().get(i);
        Object value = literal(action, i);
        if (choice(action, i) >= 0) {
          parameters.add(parameter);
        } else if (value != null) {
          parameters.add(parameter.with(value));
        } else if (problem == null) {
          problem = misfit(action, i);
        }
      }
      if (parameters.size() == arguments.size()) {
        return subject.withParameters(index, parameters);
      }
    }
    throw new BadSubjectException(problem != null ? problem : absence(subject));
  }

  private String misfit(Action action, int position) {
    List<String> values = spellings(action.parameters().get(position));
    return "parameter %d of %s() is of type %s and cannot be %s; it can be %s%s"
        .formatted(
            position + 1,
            action.name(),
            action.types()[position].getSimpleName(),
            arguments.get(position).isEmpty() ? "empty" : arguments.get(position),
            String.join(", ", values.subList(0, Math.min(values.size(), MAX_LISTED))),
            values.size() > MAX_LISTED ? ", ..." : "");
  }

  private String absence(Subject subject) {
    List<Integer> overloads = overloads(subject);
    if (overloads.isEmpty()) {
      return "there is no operation %s(); there are %s"
          .formatted(
              name,
              subject.actions().stream()
                  .map(Action::name)
                  .distinct()
                  .collect(Collectors.joining(", ")));
    }
    int wanted = subject.actions().get(overloads.get(0)).parameters().size();
    return "%s() takes %d argument%s, not %d"
        .formatted(name, wanted, wanted == 1 ? "" : "s", arguments.size());
  }
}
