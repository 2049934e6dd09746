package dev.lockfree.verify.hooks;

import dev.lockfree.verify.instrument.foreign.Effects;
import dev.lockfree.verify.instrument.foreign.Use;
import java.nio.Buffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** One call of code that is not rewritten, with those of its operands that may have state. */
public final class ForeignCall {
  public final Site site;

  /** The receiver, if there is one, and then the arguments. Those that cannot matter are null. */
  public final @Nullable Object[] operands;

  /** For the machine's notes. */
  public @Nullable Object note;

  private final Class<?> target;

  ForeignCall(Site site, Class<?> target) {
    this.site = site;
    this.target = target;
    this.operands = new Object[site.operands];
  }

  public boolean isConstructor() {
    return site.member.equals("<init>");
  }

  /** Whether the machine is sure to hear of the call's end, even if it throws. */
  public boolean isBracketed() {
    return site.bracketed;
  }

  /** Whether it has a number among its parameters, and so may use only part of an array. */
  public boolean takesRange() {
    return Arrays.asList(Type.getArgumentTypes(site.descriptor)).contains(Type.INT_TYPE);
  }

  /** Whether an array that it returns is a new one. */
  public boolean makesArray() {
    return site.member.equals("newInstance")
        || (site.descriptor.contains(")[")
            && !site.member.startsWith("invoke")
            && !Buffer.class.isAssignableFrom(target));
  }

  /** What the call does to an object that is, or is inside, the operand at an index. */
  public Use use(int index, Object operand) {
    return site.use(target, index, foreignClass(operand.getClass()));
  }

  /** Whether an object, which is no array, has state that only foreign code touches. */
  public static boolean holdsState(Object object) {
    Class<?> type = foreignClass(object.getClass());
    return type != Object.class && !(object instanceof Console) && !Effects.isValue(type);
  }

  /** The nearest class at or above a class that is not rewritten. */
  public static Class<?> foreignClass(Class<?> type) {
    Class<?> base = type;
    while (Loader.owns(base) && !base.isArray()) {
      base = base.getSuperclass();
    }
    return base;
  }
}
