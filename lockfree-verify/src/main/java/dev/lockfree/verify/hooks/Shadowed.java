package dev.lockfree.verify.hooks;

import org.jspecify.annotations.Nullable;

/** Rewritten classes gain a field for the machine's notes, which spares it an identity map. */
@SuppressWarnings("checkstyle:MethodName") // The names must not clash with a user's.
public interface Shadowed {
  /** Returns the note. A clone starts with that of its original. */
  @Nullable Object lockfree$shadow();

  /** Sets the note. */
  void lockfree$shadow(@Nullable Object shadow);
}
