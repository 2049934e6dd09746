package dev.lockfree.verify.report;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.format.HistoryFile;
import dev.lockfree.verify.history.Anomaly;
import dev.lockfree.verify.history.Anomaly.BadRead;
import dev.lockfree.verify.history.Anomaly.Cycle;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Dependency;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.model.BuiltInModel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Puts an anomaly into words. Its transactions are called T1, T2 and so on. */
final class AnomalyText {
  private static final int VALUE_WIDTH = 40;

  /** A dependency in words; one that is the reason for another is one level deeper. */
  record Line(int depth, String arrow, String reason) {}

  private final Anomaly anomaly;
  private final HistoryFile file;
  private final boolean lists;
  private final List<Call> calls;

  AnomalyText(Anomaly anomaly, HistoryFile file, BuiltInModel<?> model) {
    this.anomaly = anomaly;
    this.file = file;
    this.lists = model.kind() == BuiltInModel.Kind.LIST_APPEND;
    this.calls = anomaly.calls();
  }

  List<Call> calls() {
    return calls;
  }

  String name(@Nullable Call call) {
    return call == null ? "" : "T" + (calls.indexOf(call) + 1);
  }

  /** The transaction as Elle writes it, such as {@code [:r 1 nil] [:w 2 5]}. */
  String steps(Call call) {
    StringJoiner text =
        new StringJoiner(" ", call.key() == null ? "" : value(call.key()) + ": ", "");
    Iterator<?> results = (call.result() instanceof List<?> seen ? seen : List.of()).iterator();
    for (Object argument : call.invocation().arguments()) {
      Invocation step = (Invocation) requireNonNull(argument);
      String key = value(step.argument(0));
      if (step.operation().equals("read")) {
        text.add("[:r " + key + " " + (results.hasNext() ? value(results.next(), 24) : "?") + "]");
      } else {
        text.add((lists ? "[:append " : "[:w ") + key + " " + value(step.argument(1)) + "]");
      }
    }
    return text.toString();
  }

  private String value(@Nullable Object value) {
    return value(value, VALUE_WIDTH);
  }

  /** A long list keeps its end, where reads differ. */
  private String value(@Nullable Object value, int width) {
    String text = file.show(value);
    int cut = text.indexOf(' ', Math.max(0, text.length() - width + 4));
    return value instanceof List && text.length() > width && cut > 0
        ? Text.clip("[..." + text.substring(cut), width)
        : Text.abridge(text, width);
  }

  /** The name, and what happened. */
  String summary() {
    if (anomaly instanceof BadRead read) {
      return summary(read);
    }
    List<Dependency> edges = ((Cycle) anomaly).edges();
    int length = edges.size();
    String name = anomaly.name();
    String plain;
    if (name.startsWith("lost-update")) {
      plain = "Lost update";
    } else if (name.startsWith("G2-item")) {
      boolean mutual = edges.stream().allMatch(edge -> edge.kind() == Dependency.Kind.READ_WRITE);
      plain = length == 2 && mutual ? "Write skew" : "Anti-dependency cycle";
    } else if (name.startsWith("G-nonadjacent")) {
      plain = "Nonadjacent anti-dependencies";
    } else if (name.startsWith("G-single")) {
      plain = name.equals("G-single") ? "Read skew" : "Stale read";
    } else {
      plain = name.startsWith("G0") ? "Write cycle" : "Circular information flow";
    }
    return plain
        + code()
        + ": a cycle of "
        + length
        + " transactions, each of which must precede the next.";
  }

  /** Adya's name, where there is one. */
  private String code() {
    return anomaly.name().startsWith("G") ? " (" + anomaly.name() + ")" : "";
  }

  private String summary(BadRead read) {
    String value = value(read.value());
    String other = name(read.other());
    String wrote = lists ? "appended" : "wrote";
    String which = lists ? ", which holds " + value : "";
    String saw = code() + ": T1 read " + value(read.seen()) + at(read.key());
    return switch (read.kind()) {
      case GARBAGE ->
          "Garbage read" + saw + ", but no transaction " + wrote + " " + value + " there.";
      case ABORTED ->
          "Aborted read" + saw + ", but " + other + ", which " + wrote + " " + value + ", failed.";
      case INTERMEDIATE ->
          "Intermediate read"
              + saw
              + ", but after "
              + other
              + " "
              + wrote
              + " "
              + value
              + " it "
              + (lists ? "appended more" : "overwrote that")
              + " in the same transaction.";
      case FUTURE ->
          "Read from the future" + saw + which + ", before it " + wrote + " " + value + " itself.";
      case INTERNAL ->
          "Internal inconsistency"
              + saw
              + (lists
                  ? ", which does not end with its own appends, " + value + "."
                  : ", although it had itself just read or written " + value + " there.");
      case DUPLICATE ->
          "Duplicate element" + saw + which + " twice, but only " + other + " appended it, once.";
      case SPLIT ->
          "Split appends"
              + saw
              + ", in which "
              + other
              + "'s appends, "
              + value
              + ", are not together and in order.";
      case INCOMPATIBLE -> incompatible(read);
    };
  }

  private String incompatible(BadRead read) {
    List<?> one = (List<?>) requireNonNull(read.seen());
    List<?> other = (List<?>) requireNonNull(read.value());
    int index = 0;
    while (Objects.equals(one.get(index), other.get(index))) {
      index++;
    }
    return "Incompatible orders: T1 read "
        + value(one)
        + at(read.key())
        + " and "
        + name(read.other())
        + " read "
        + value(other)
        + ". Neither is a prefix of the other: element "
        + (index + 1)
        + " is "
        + value(one.get(index))
        + " in one and "
        + value(other.get(index))
        + " in the other.";
  }

  private String at(@Nullable Object key) {
    return " at key " + value(key);
  }

  /** The edges of a cycle, each followed by those that it rests on. */
  List<Line> lines() {
    List<Line> lines = new ArrayList<>();
    if (anomaly instanceof Cycle cycle) {
      add(cycle.edges(), 0, lines);
    }
    return lines;
  }

  private void add(List<Dependency> edges, int depth, List<Line> lines) {
    for (Dependency edge : edges) {
      String arrow = name(edge.from()) + " -" + edge.kind() + "-> " + name(edge.to());
      lines.add(new Line(depth, arrow, reason(edge)));
      add(edge.because(), depth + 1, lines);
    }
  }

  String reason(Dependency edge) {
    String from = name(edge.from());
    String to = name(edge.to());
    String first = value(edge.fromValue());
    String second = value(edge.toValue());
    String at = at(edge.key());
    String witness = name(edge.witness());
    return switch (edge.kind()) {
      case REAL_TIME -> from + " completed before " + to + " was invoked.";
      case PROCESS -> "The same process ran " + from + " and then " + to + ".";
      case WRITE_READ ->
          to
              + " read "
              + second
              + at
              + (lists
                  ? ", and so saw " + from + "'s append of " + first + "."
                  : ", which " + from + " wrote.");
      case WRITE_WRITE ->
          lists
              ? from
                  + " appended "
                  + first
                  + at
                  + " before "
                  + to
                  + " appended "
                  + second
                  + ", as "
                  + witness
                  + "'s read shows."
              : from
                  + " wrote "
                  + first
                  + at
                  + " before "
                  + to
                  + " wrote "
                  + second
                  + ", since "
                  + witness
                  + " read "
                  + second
                  + " after "
                  + from
                  + ":";
      case READ_WRITE -> from + " read " + first + at + overwrite(edge, to, second);
    };
  }

  private String overwrite(Dependency edge, String to, String second) {
    if (lists) {
      return ", and so missed " + to + "'s append of " + second + ".";
    } else if (edge.because().isEmpty()) {
      return ", which " + to + " overwrote with " + second + ".";
    }
    String writer = name(edge.because().get(0).from());
    return ", which "
        + writer
        + " wrote and "
        + to
        + " overwrote with "
        + second
        + ", being later:";
  }
}
