package dev.lockfree.verify.memory;

import java.util.Locale;

/** The memory models under which code can be explored. None of the weak ones has load buffering. */
public enum MemoryModel {
  /** Sequential consistency: every read sees the latest write. */
  SC,
  /** The x86-64 processors, as HotSpot compiles for them. */
  X86,
  /** The 64-bit Arm processors, as HotSpot's C2 compiles for them. */
  ARM,
  /** What Java allows a compiler and any processor together. */
  JAVA;

  /** Returns the name on the command line, such as {@code x86}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
