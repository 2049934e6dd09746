package dev.lockfree.verify.hooks;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Standard output and standard error, as rewritten code has them. Using it orders nothing. */
public final class Console extends PrintStream {
  public Console(OutputStream destination) {
    super(destination, true, StandardCharsets.UTF_8);
  }

  // A PrintStream formats under its real lock, and an argument's toString may switch threads.
  @Override
  @SuppressWarnings("AnnotateFormatMethod")
  public PrintStream format(String format, Object... arguments) {
    return append(String.format(format, arguments));
  }

  @Override
  @SuppressWarnings("AnnotateFormatMethod")
  public PrintStream format(Locale locale, String format, Object... arguments) {
    return append(String.format(locale, format, arguments));
  }

  @Override
  public void close() {}
}
