package dev.lockfree.verify.instrument;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten code calls for loops and class initialisation, and for what would differ from run
 * to run. Each last parameter names the site.
 */
public final class SystemHooks {
  private static final long EPOCH_MILLIS = 1_700_000_000_000L;

  private static final ClassValue<Boolean> HASHED_BY_IDENTITY =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            Class<?> declarer = type.getMethod("hashCode").getDeclaringClass();
            return declarer == Object.class || declarer == Enum.class;
          } catch (NoSuchMethodException e) {
            throw new LinkageError("every class has hashCode", e);
          }
        }
      };

  private SystemHooks() {}

  public static @Nullable Object loopHead(@Nullable Object mark, @Nullable Object[] live, int id) {
    return Carrier.machine().loopHead(mark, live, Site.get(id));
  }

  public static void enterClassInit(Object type, int id) {
    Carrier.machine().enterClassInit();
  }

  public static void exitClassInit(Object type, int id) {
    Carrier.sandbox().initialized().add((Class<?>) type);
    Carrier.machine().exitClassInit(null);
  }

  public static void failClassInit(Throwable thrown, int id) {
    Carrier.machine().exitClassInit(thrown);
  }

  public static void unsupported(int id) {
    Site site = Site.get(id);
    throw Carrier.machine().unsupported(site.member, site);
  }

  public static int identityHashCode(@Nullable Object object, int id) {
    return object == null ? 0 : Carrier.machine().identityHash(object);
  }

  public static int hash(Object object, int id) {
    return HASHED_BY_IDENTITY.get(object.getClass())
        ? identityHashCode(object, id)
        : object.hashCode();
  }

  public static int hashOrZero(@Nullable Object object, int id) {
    return object == null ? 0 : hash(object, id);
  }

  public static long nanoTime(int id) {
    return Carrier.machine().nanoTime(Site.get(id));
  }

  public static long currentTimeMillis(int id) {
    return EPOCH_MILLIS + nanoTime(id) / 1_000_000;
  }

  public static Instant now(int id) {
    return Instant.ofEpochMilli(EPOCH_MILLIS).plusNanos(nanoTime(id));
  }

  public static double random(int id) {
    return (Carrier.machine().random() >>> 11) * 0x1p-53;
  }

  public static UUID randomUUID(int id) {
    return new UUID(Carrier.machine().random(), Carrier.machine().random());
  }

  /** The same on every machine, so that a replay token is too. */
  public static int availableProcessors(Runtime runtime, int id) {
    return 2;
  }

  /** The JDK's classes find each other by name, and must find the copies. */
  public static Class<?> forName(String name, int id) throws ClassNotFoundException {
    Sandbox sandbox = Carrier.sandbox();
    return Class.forName(sandbox.load(name.replace('.', '/')).getName(), true, sandbox);
  }

  public static Enum<?>[] getEnumConstantsShared(@Nullable Object access, Class<?> type, int id) {
    return (Enum<?>[]) type.getEnumConstants();
  }
}
