package dev.lockfree.verify.hooks;

import dev.lockfree.verify.naming.Names;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** What rewritten code calls where it meets foreign code. A last {@code int} names the site. */
public final class ForeignHooks {
  private ForeignHooks() {}

  /** Returns a record of the call, or null if it leads to rewritten code or cannot matter. */
  public static @Nullable Object newCall(@Nullable Object receiver, int id) {
    Site site = Carrier.site(id);
    Object key = receiver == null ? site : receiver.getClass();
    if (site.key != key) {
      site.target =
          site.hasReceiver ? receiver == null ? null : target(receiver, site) : site.ownerClass();
      site.key = key;
    }
    return site.target == null ? null : new ForeignCall(site, site.target);
  }

  private static @Nullable Class<?> target(Object receiver, Site site) {
    Class<?> type = receiver.getClass();
    Class<?> foreign = ForeignCall.foreignClass(type);
    if (Primitives.isBoxOrString(receiver)) {
      return site.owner.equals("java/lang/String") ? foreign : null;
    } else if (foreign == Object.class) {
      return null;
    } else if (foreign != type && site.bracketed) {
      Loader.Member member = Carrier.loader().member(type, site.member.concat(site.descriptor));
      return member == null || Names.isRewritten(member.owner()) ? null : foreign;
    } else if (site.member.startsWith("parallel")
        && site.descriptor.contains("java/util/stream/")) {
      throw Carrier.machine()
          .environment()
          .unsupported("makes a parallel stream of what foreign code gave it", site);
    }
    return foreign;
  }

  public static void operand(@Nullable Object call, int index, @Nullable Object value) {
    if (call != null) {
      ((ForeignCall) call).operands[index] = value;
    }
  }

  public static void beforeCall(@Nullable Object call) {
    if (call != null) {
      Carrier.machine().foreign().before((ForeignCall) call);
    }
  }

  public static void afterCall(@Nullable Object result, @Nullable Object call) {
    if (call != null) {
      Carrier.machine().foreign().after((ForeignCall) call, result);
    }
  }

  public static void foreignField(@Nullable Object target, int id) {
    if (target != null) {
      Site site = Carrier.site(id);
      Carrier.machine().foreign().field(target, site.access == Access.WRITE, site);
    }
  }

  /** A value is about to be hashed, compared or turned into text where no hook is. */
  public static void lookAt(@Nullable Object value, int id) {
    if (value != null
        && !(value instanceof Shadowed)
        && !Primitives.isBoxOrString(value)
        && !value.getClass().isArray()
        && (value instanceof Optional || ForeignCall.holdsState(value))) {
      Object call = newCall(null, id);
      operand(call, 0, value);
      beforeCall(call);
      afterCall(null, call);
    }
  }

  /** Whether an object is an instance of the JDK's own class, whose copy the site names. */
  public static boolean isOriginal(@Nullable Object object, int id) throws ClassNotFoundException {
    if (object == null || object.getClass().getClassLoader() != null) {
      return false;
    }
    Site site = Carrier.site(id);
    site.target = site.target != null ? site.target : Class.forName(site.owner.replace('/', '.'));
    return site.target.isInstance(object);
  }

  /** Refuses a cast that would work outside, where there is only one class of that name. */
  public static void cast(@Nullable Object object, int id) throws ClassNotFoundException {
    if (object != null && isOriginal(object, id)) {
      throw refusal("casts a " + object.getClass().getName() + " that the JDK made", id);
    }
  }

  private static Error refusal(String what, int id) {
    return Carrier.machine().environment().unsupported(what, Carrier.site(id));
  }

  /** Turns a copy into the JDK's own kind of object, or the other way round. */
  @SuppressWarnings("unchecked")
  public static @Nullable Object convert(@Nullable Object value, Class<?> wanted, int id) {
    if (value == null) {
      return null;
    } else if (value instanceof RandomGenerator source && !Loader.owns(wanted)) {
      return wanted == Random.class ? new BorrowedRandom(source) : new BorrowedSecureRandom(source);
    }
    try {
      if (value instanceof Map<?, ?> map) {
        Object converted = wanted.getConstructor().newInstance();
        ((Map<Object, Object>) converted).putAll(map);
        return converted;
      } else if (value instanceof Collection<?> collection) {
        return wanted.getConstructor(Collection.class).newInstance(collection);
      }
    } catch (ReflectiveOperationException ignored) {
      // It is refused like any other.
    }
    throw refusal(
        "shares a "
            + Names.original(wanted.getTypeName())
            + " with JDK code that is not instrumented",
        id);
  }

  private static final class BorrowedRandom extends Random {
    private final RandomGenerator source;

    BorrowedRandom(RandomGenerator source) {
      super(0);
      this.source = source;
    }

    @Override
    protected int next(int bits) {
      return source.nextInt() >>> (Integer.SIZE - bits);
    }
  }

  private static final class BorrowedSecureRandom extends java.security.SecureRandom {
    private final RandomGenerator source;

    BorrowedSecureRandom(RandomGenerator source) {
      this.source = source;
    }

    @Override
    public void nextBytes(byte[] bytes) {
      source.nextBytes(bytes);
    }
  }
}
