package dev.lockfree.verify.hooks;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.memory.Mode;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One of the access modes of {@code VarHandle}, to which every way of touching a variable reduces.
 *
 * @param read the mode of its read, if it has one
 * @param write the mode of its write, if it has one
 */
public record Access(Kind kind, Mode read, Mode write) {
  public static final Access READ = new Access(Kind.GET, Mode.PLAIN, Mode.PLAIN);
  public static final Access WRITE = new Access(Kind.SET, Mode.PLAIN, Mode.PLAIN);
  static final Access VOLATILE_READ = new Access(Kind.GET, Mode.VOLATILE, Mode.VOLATILE);
  static final Access VOLATILE_WRITE = new Access(Kind.SET, Mode.VOLATILE, Mode.VOLATILE);

  private static final Pattern NAME =
      Pattern.compile(
          "(get|set|put|putOrdered|compareAndS(?:et|wap)|weakCompareAndSet|compareAndExchange"
              + "|getAnd(?:Set|Add|BitwiseOr|BitwiseAnd|BitwiseXor))"
              + "(?:Int|Long|Reference|Object|Boolean|Byte|Short|Char|Float|Double)?"
              + "(?:Unaligned)?(Volatile|Acquire|Release|Opaque|Plain)?");

  /** What an access does, and so how many operands it has. */
  public enum Kind {
    GET,
    SET,
    SWAP,
    ADD,
    OR,
    AND,
    XOR,
    COMPARE_AND_SET,
    WEAK_COMPARE_AND_SET,
    COMPARE_AND_EXCHANGE;

    public boolean compares() {
      return ordinal() >= COMPARE_AND_SET.ordinal();
    }

    public int operands() {
      return this == GET ? 0 : compares() ? 2 : 1;
    }
  }

  /** Reads the name of a method of {@code VarHandle} or {@code Unsafe}; null if it is no access. */
  public static @Nullable Access named(String method) {
    Matcher name = NAME.matcher(method);
    if (!name.matches()) {
      return null;
    }
    Kind kind =
        switch (name.group(1)) {
          case "get" -> Kind.GET;
          case "set", "put", "putOrdered" -> Kind.SET;
          case "weakCompareAndSet" -> Kind.WEAK_COMPARE_AND_SET;
          case "compareAndExchange" -> Kind.COMPARE_AND_EXCHANGE;
          case "getAndSet" -> Kind.SWAP;
          case "getAndAdd" -> Kind.ADD;
          case "getAndBitwiseOr" -> Kind.OR;
          case "getAndBitwiseAnd" -> Kind.AND;
          case "getAndBitwiseXor" -> Kind.XOR;
          default -> Kind.COMPARE_AND_SET;
        };
    boolean simple = kind == Kind.GET || kind == Kind.SET;
    String suffix =
        method.startsWith("putOrdered") ? "Release" : Objects.toString(name.group(2), "");
    return switch (suffix) {
      case "Acquire" -> new Access(kind, Mode.ACQUIRE, Mode.OPAQUE);
      case "Release" -> new Access(kind, Mode.OPAQUE, Mode.RELEASE);
      case "Opaque", "Plain" -> new Access(kind, Mode.OPAQUE, Mode.OPAQUE); // An update is atomic.
      case "Volatile" -> new Access(kind, Mode.VOLATILE, Mode.VOLATILE);
      default ->
          simple
              ? new Access(kind, Mode.PLAIN, Mode.PLAIN)
              : new Access(kind, Mode.VOLATILE, Mode.VOLATILE);
    };
  }

  /** Whether it writes a variable that holds {@code found}, spurious failure aside. */
  public boolean writes(Slot slot, @Nullable Object found, @Nullable Object expected) {
    return kind.compares() ? slot.same(found, expected) : kind != Kind.GET;
  }

  /** What the method of {@code VarHandle} returns. */
  public @Nullable Object result(@Nullable Object found, boolean wrote) {
    return kind == Kind.COMPARE_AND_SET || kind == Kind.WEAK_COMPARE_AND_SET
        ? (Object) wrote
        : found;
  }

  /** Returns the value to write over {@code old}. The operand has the variable's own type. */
  public @Nullable Object apply(@Nullable Object old, @Nullable Object operand) {
    if (kind.compares() || kind == Kind.SET || kind == Kind.SWAP) {
      return operand;
    }
    if (old instanceof Double || old instanceof Float) {
      double sum = ((Number) old).doubleValue() + ((Number) requireNonNull(operand)).doubleValue();
      return Primitives.convert(sum, old.getClass());
    }
    long a = Primitives.bits(requireNonNull(old));
    long b = Primitives.bits(requireNonNull(operand));
    long result =
        kind == Kind.ADD ? a + b : kind == Kind.OR ? a | b : kind == Kind.AND ? a & b : a ^ b;
    return Primitives.convert(result, old.getClass());
  }
}
