package dev.lockfree.verify.cli;

import dev.lockfree.verify.format.HistoryReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A command line, run in this process. */
record Run(int code, String out, String err) {
  static Run of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.run(
            Stream.of(arguments).map(Object::toString).toArray(String[]::new),
            new PrintWriter(out),
            new PrintWriter(err));
    return new Run(code, out.toString(), err.toString());
  }

  /** One field of each JSON line. */
  List<Object> field(String name) throws IOException {
    List<Object> values = new ArrayList<>();
    for (String line : out.lines().toList()) {
      values.add(((Map<?, ?>) HistoryReader.value(line)).get(name));
    }
    return values;
  }
}
