package dev.lockfree.verify.catalog;

import dev.lockfree.verify.Operation;
import org.jspecify.annotations.Nullable;

/** Broken in Java: without {@code volatile}, a thread may see the object before its contents. */
public final class DoubleCheckedLocking {
  private static final class Settings {
    int answer = 42;
  }

  private @Nullable Settings settings;

  @Operation
  @SuppressWarnings("DoubleCheckedLocking")
  public int answer() {
    Settings seen = settings;
    if (seen == null) {
      synchronized (this) {
        settings = settings == null ? new Settings() : settings;
        seen = settings;
      }
    }
    return seen.answer;
  }
}
