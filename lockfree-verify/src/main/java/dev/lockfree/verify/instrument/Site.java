package dev.lockfree.verify.instrument;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A rewritten instruction. There is one instance for each, which rewritten code knows by number.
 */
public final class Site {
  private static volatile Site[] all = new Site[1 << 12];
  private static int count;

  /** The binary name that the class had before any relocation. */
  public final String className;

  public final String method;
  private final String file;
  private final int line;
  final int id;

  /** What the instruction names: a field or a method, and its class. */
  final String owner;

  final String member;

  /** What a call of a handle or of {@code Unsafe} does. */
  final Access access;

  /** The field that the instruction reached last, and the handle that led there, if any. */
  @Nullable Slot slot;

  @Nullable Object handle;

  private Site(
      String className,
      String method,
      String file,
      int line,
      String owner,
      String member,
      Access access) {
    this.className = className;
    this.method = method;
    this.file = file;
    this.line = line;
    this.id = count++;
    this.owner = owner;
    this.member = member;
    this.access = access;
  }

  static synchronized Site create(
      String className,
      String method,
      String file,
      int line,
      String owner,
      String member,
      Access access) {
    Site site = new Site(className, method, file, line, owner, member, access);
    Site[] sites = site.id < all.length ? all : Arrays.copyOf(all, 2 * all.length);
    sites[site.id] = site;
    all = sites;
    return site;
  }

  /** Makes a site for a step that no instruction takes. */
  public static Site synthetic(String name) {
    return create("", name, "", 0, "", "", Access.READ);
  }

  static Site get(int id) {
    return all[id];
  }

  /** Whether the code is the JDK's. */
  public boolean isJdk() {
    return Names.isJdk(className);
  }

  /** Whether this is a constructor setting one of its own class's fields. */
  public boolean initializes(Slot field) {
    return method.equals("<init>") && className.equals(field.declaringClass());
  }

  /** For example {@code Stack.java:31}; empty for a synthetic site. */
  @Override
  public String toString() {
    return line > 0 ? file + ":" + line : file;
  }
}
