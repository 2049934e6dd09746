package dev.lockfree.verify.instrument;

/**
 * A place in the code. There is one instance for each rewritten instruction, so sites may be
 * compared by identity.
 *
 * @param className the binary name that the class had before any relocation
 * @param method the method's name
 * @param file the source file's name
 * @param line the source line, or 0 if the class has none
 */
public record Site(String className, String method, String file, int line) {
  @Override
  public String toString() {
    return line > 0 ? file + ":" + line : file;
  }
}
