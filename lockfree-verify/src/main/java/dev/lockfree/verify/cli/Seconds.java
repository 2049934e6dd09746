package dev.lockfree.verify.cli;

import java.time.Duration;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads {@code --time}: a positive number of seconds, perhaps with a fraction. */
final class Seconds implements ITypeConverter<Duration> {
  /** Some 30 years: longer limits are cut to this, so that nanoseconds fit a long. */
  private static final double LONGEST = 1e9;

  @Override
  public Duration convert(String text) {
    double seconds =
        text.matches("([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?")
            ? Double.parseDouble(text)
            : 0;
    if (seconds == 0) {
      throw new TypeConversionException("'" + text + "' is not a positive number of seconds");
    }
    return Duration.ofNanos((long) Math.ceil(Math.min(seconds, LONGEST) * 1e9));
  }
}
