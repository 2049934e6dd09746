package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.FormatException.quote;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.model.BuiltInModel;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Judges a result with which a file ends. Files that are typed often lack their last line break, so
 * only the file's other values can tell {@code 1} from what a cut left of {@code 17}.
 */
final class CutResult {
  private final String text;
  private boolean occurs;

  /** A value of which the result is the beginning. */
  private @Nullable String longer;

  CutResult(String text, History before, BuiltInModel<?> model) {
    this.text = text;
    compare(List.of("nil", "true", "false"));
    compare(model.initial());
    double reach = size(model.initial());
    for (Call call : before.calls()) {
      compare(call.invocation().arguments());
      compare(call.hasResult() ? call.result() : null);
      reach += call.invocation().arguments().isEmpty() ? 0 : size(call.invocation().argument(0));
    }
    if (model.kind() == BuiltInModel.Kind.COUNTER && text.matches("-?[1-9]\\d*")) {
      occurs = true; // A sum need not be written anywhere.
      longer = 10 * Math.abs(Double.parseDouble(text)) <= reach ? text + "0" : null;
    } else if (model.kind() == BuiltInModel.Kind.KV) {
      occurs = true; // Nor need a text that was appended to.
      longer = longer == null && hasAppends(before) ? text + "..." : longer;
    }
  }

  private static boolean hasAppends(History before) {
    return before.calls().stream().anyMatch(call -> call.invocation().operation().equals("append"));
  }

  private static double size(@Nullable Object value) {
    return value instanceof Number number ? Math.abs(number.doubleValue()) : 0;
  }

  private void compare(@Nullable Object value) {
    if (value instanceof Collection<?> parts) {
      parts.forEach(this::compare);
    } else if (value != null) {
      String other = value instanceof Symbol word ? word.name() : value.toString();
      occurs |= other.equals(text);
      longer = other.length() > text.length() && other.startsWith(text) ? other : longer;
    }
  }

  /** Whether the result is no value of the file's, but the beginning of one. */
  boolean isCut() {
    return longer != null && !occurs;
  }

  FormatWarning warning(int line) {
    if (longer == null) {
      return unended(line);
    }
    String start =
        "Line "
            + line
            + " has no line break, and "
            + quote(text)
            + " may be cut from "
            + quote(longer);
    return occurs
        ? new FormatWarning(line, start + ". If the line is whole, end it.", true)
        : new FormatWarning(
            line, start + ", so its call counts as not completed. If the line is whole, end it.");
  }

  /** The warning for a last line that is taken as it stands. */
  static FormatWarning unended(int line) {
    return new FormatWarning(
        line,
        "Line "
            + line
            + " has no line break, so the file may be cut off there. If the line is whole, end it.");
  }
}
