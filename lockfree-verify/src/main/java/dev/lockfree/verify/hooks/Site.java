package dev.lockfree.verify.hooks;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.instrument.foreign.Effects;
import dev.lockfree.verify.instrument.foreign.Use;
import dev.lockfree.verify.naming.Names;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A rewritten instruction. Rewritten code knows it by its number in its sandbox. */
public final class Site {
  private static final String CONCURRENT = "java.util.concurrent.";

  /** The binary name that the class had before any relocation. */
  public final String className;

  public final String method;

  /** Whether the code is the JDK's. */
  public final boolean isJdk;

  /** Whether it is in the package {@code java.util.concurrent} itself. */
  public final boolean isConcurrentJdk;

  /** A number from 0, unique in its sandbox. The sites that no instruction has share 0. */
  public final int id;

  private final String file;
  private final int line;
  private final @Nullable Loader loader;

  // What the instruction names: a class, a field or a method. Set while the class is rewritten.
  String owner = "";
  String member = "";
  String descriptor = "";
  Access access = Access.READ;

  // For the head of a loop.
  int liveNumbers;
  int liveReferences;
  private boolean omitsBackOff;

  // For a call that may be foreign.
  int operands;
  boolean hasReceiver;
  boolean bracketed;

  // What the instruction led to last, and for which handle or class of receiver.
  @Nullable Slot slot;
  @Nullable ClassInitializer initializer;
  @Nullable Class<?> target;
  @Nullable Object key;

  /** The sites of one loader's classes. */
  public static final class Table {
    private final Loader loader;
    private Site[] sites = new Site[1 << 10];
    private int count = 1;

    public Table(Loader loader) {
      this.loader = loader;
    }

    public Site add(String className, String method, String file, int line) {
      sites = count < sites.length ? sites : Arrays.copyOf(sites, 2 * count);
      sites[count] = new Site(loader, count, className, method, file, line);
      return sites[count++];
    }

    Site get(int id) {
      return sites[id];
    }
  }

  private record Question(Class<?> target, int index, Class<?> operand) {
    // A record's own methods are linked on first use, which slows the start.
    @Override
    public boolean equals(Object other) {
      return other instanceof Question it
          && it.target == target
          && it.index == index
          && it.operand == operand;
    }

    @Override
    public int hashCode() {
      return target.hashCode() + 31 * operand.hashCode() + index;
    }
  }

  private @Nullable Map<Question, Use> uses;

  private Site(
      @Nullable Loader loader, int id, String className, String method, String file, int line) {
    this.loader = loader;
    this.id = id;
    this.className = className;
    this.method = method;
    this.file = file;
    this.line = line;
    this.isJdk = Names.isJdk(className);
    this.isConcurrentJdk =
        className.startsWith(CONCURRENT) && className.indexOf('.', CONCURRENT.length()) < 0;
  }

  /** Makes a site for a step that no instruction takes. */
  public static Site synthetic(String name) {
    return new Site(null, 0, "", name, "", 0);
  }

  /** For the rewriter: the instruction names this class, field or method. */
  public void setMember(String owner, String member, String descriptor) {
    this.owner = owner;
    this.member = member;
    this.descriptor = descriptor;
  }

  /** For the rewriter: the instruction makes this access. */
  public void setAccess(Access access) {
    this.access = access;
  }

  /** For the rewriter: this is the head of a loop, with so many live variables. */
  public void setLiveVariables(int numbers, int references, boolean withoutBackOff) {
    omitsBackOff = withoutBackOff;
    liveNumbers = numbers;
    liveReferences = references;
  }

  /** For the rewriter: this is a call that may be foreign. See {@link ForeignCall}. */
  public void setCall(int operands, boolean hasReceiver, boolean bracketed) {
    this.operands = operands;
    this.hasReceiver = hasReceiver;
    this.bracketed = bracketed;
  }

  /** For the head of a loop, whether variables that only pace its back-off are not compared. */
  public boolean omitsBackOff() {
    return omitsBackOff;
  }

  /** The original binary name of the class that the instruction names. */
  public String ownerName() {
    return owner.replace('/', '.');
  }

  public boolean isSynthetic() {
    return loader == null;
  }

  /** The field that the instruction names, or else the elements of the array that it is given. */
  public Slot slot(@Nullable Object target) {
    Slot known = slot;
    if (known == null) {
      known =
          member.isEmpty()
              ? Slots.ofArray(requireNonNull(target))
              : requireNonNull(loader).slots().of(ownerClass(), member, descriptor);
      // One instruction serves both byte and boolean arrays.
      slot = target instanceof byte[] || target instanceof boolean[] ? null : known;
    }
    return known;
  }

  Class<?> ownerClass() {
    try {
      return requireNonNull(loader).load(owner);
    } catch (ClassNotFoundException e) {
      throw new NoClassDefFoundError(owner);
    }
  }

  Use use(Class<?> called, int index, Class<?> operand) {
    uses = uses == null ? new HashMap<>(2) : uses;
    Question question = new Question(called, index, operand);
    Use use = uses.get(question);
    if (use == null) {
      use = Effects.of(called, member, descriptor, hasReceiver, index, operand);
      uses.put(question, use);
    }
    return use;
  }

  /** The name of the method that a call names. */
  public String callee() {
    return member;
  }

  /** Describes a foreign call by one of its operands, as in {@code log.append(...)}. */
  public String describeCall(String name, Object operand) {
    String type = owner.substring(owner.lastIndexOf('/') + 1);
    if (member.isEmpty() || member.equals("<init>")) {
      return member.isEmpty() ? "return " + name : "new " + type + "(...)";
    } else if (!descriptor.startsWith("(")) {
      return name + "." + member;
    }
    return hasReceiver && ownerClass().isInstance(operand)
        ? name + "." + member + "(...)"
        : type + "." + member + "(" + name + ")";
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
