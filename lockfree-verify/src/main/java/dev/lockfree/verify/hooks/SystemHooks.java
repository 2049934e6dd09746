package dev.lockfree.verify.hooks;

import java.io.PrintStream;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten code calls for loops, and for what would differ from run to run. A last {@code
 * int} names the site.
 */
public final class SystemHooks {
  private static final long EPOCH_MILLIS = 1_700_000_000_000L;

  /** These classes count processors only to decide whether to spin before they park. */
  private static final Set<String> SPINNERS =
      Set.of("SynchronousQueue", "LinkedTransferQueue", "Phaser", "Exchanger");

  private static final ClassValue<Boolean> HASHED_BY_IDENTITY =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            Class<?> declarer =
                ForeignCall.foreignClass(type).getMethod("hashCode").getDeclaringClass();
            return declarer == Enum.class
                || (declarer == Object.class && !Shadowed.class.isAssignableFrom(type));
          } catch (NoSuchMethodException e) {
            throw new LinkageError("every class has hashCode", e);
          }
        }
      };

  private SystemHooks() {}

  private static Machine.Environment environment() {
    return Carrier.machine().environment();
  }

  public static @Nullable Object loopHead(@Nullable Object loop, int id) {
    return Carrier.machine().loops().arrive((LiveVariables) loop, Carrier.site(id));
  }

  public static void liveNumber(@Nullable Object loop, long bits) {
    if (loop instanceof LiveVariables live && live.collecting) {
      live.add(bits);
    }
  }

  public static void liveReference(@Nullable Object loop, @Nullable Object value) {
    if (loop instanceof LiveVariables live && live.collecting) {
      live.add(value);
    }
  }

  public static void loopBody(@Nullable Object loop) {
    if (loop instanceof LiveVariables live && live.collecting) {
      live.collecting = false;
      Carrier.machine().loops().collected(live);
    }
  }

  public static void unsupported(int id) {
    Site site = Carrier.site(id);
    throw environment().unsupported(site.member, site);
  }

  public static void assume(int id) {
    environment().assume(Carrier.site(id));
  }

  public static void madeError(Throwable error) {
    VirtualMachineErrors.made(error);
  }

  public static void outside(int id) {
    if (!environment().isInitializing()) {
      unsupported(id);
    }
  }

  public static PrintStream console() {
    return Carrier.loader().console();
  }

  /** The JVM's own system properties, as names and values in turn. */
  public static String[] realProperties() {
    List<String> all = new ArrayList<>();
    for (String name : System.getProperties().stringPropertyNames()) {
      all.add(name);
      all.add(System.getProperty(name, ""));
    }
    return all.toArray(new String[0]);
  }

  public static int identityHashCode(@Nullable Object object) {
    return object == null ? 0 : environment().identityHash(object);
  }

  public static int hash(Object object) {
    if (Primitives.isBoxOrString(object)) {
      return object.hashCode();
    } else if (HASHED_BY_IDENTITY.get(object.getClass())) {
      return identityHashCode(object);
    }
    return object instanceof Shadowed ? object.hashCode() : foreignHash(object);
  }

  /** A foreign collection may equal a rewritten one, so must hash its elements in the same way. */
  private static int foreignHash(Object object) {
    if (object instanceof Map.Entry<?, ?> entry) {
      return hashOrZero(entry.getKey()) ^ hashOrZero(entry.getValue());
    } else if (object instanceof Map<?, ?> map) {
      return foreignHash(map.entrySet());
    } else if (object instanceof Optional<?> optional) {
      return hashOrZero(optional.orElse(null));
    } else if (!(object instanceof List || object instanceof Set)) {
      return object.hashCode();
    }
    int hash = object instanceof List ? 1 : 0;
    for (Object element : (Collection<?>) object) {
      hash = (object instanceof List ? 31 : 1) * hash + hashOrZero(element);
    }
    return hash;
  }

  public static int hashOrZero(@Nullable Object object) {
    return object == null ? 0 : hash(object);
  }

  public static long nanoTime(int id) {
    return environment().nanoTime(Carrier.site(id));
  }

  public static long currentTimeMillis(int id) {
    return EPOCH_MILLIS + nanoTime(id) / 1_000_000;
  }

  public static void setToNow(Calendar calendar, int id) {
    calendar.setTimeInMillis(currentTimeMillis(id));
  }

  public static Clock system(ZoneId zone, int id) {
    return new Clock() {
      @Override
      public ZoneId getZone() {
        return zone;
      }

      @Override
      public Clock withZone(ZoneId other) {
        return SystemHooks.system(other, id);
      }

      @Override
      public Instant instant() {
        return Instant.ofEpochMilli(EPOCH_MILLIS).plusNanos(nanoTime(id));
      }
    };
  }

  public static Clock systemUTC(int id) {
    return system(ZoneOffset.UTC, id);
  }

  public static Clock systemDefaultZone(int id) {
    return system(ZoneId.systemDefault(), id);
  }

  public static double random() {
    return (environment().random() >>> 11) * 0x1p-53;
  }

  public static UUID randomUUID() {
    return new UUID(
        (environment().random() & ~0xF000L) | 0x4000L,
        (environment().random() >>> 2) | Long.MIN_VALUE);
  }

  /** The same on every machine, so that a replay token is too. The common pool gets two threads. */
  public static int availableProcessors(Runtime runtime, int id) {
    Site site = Carrier.site(id);
    String name = site.isJdk ? site.className.substring(site.className.lastIndexOf('.') + 1) : "";
    return name.equals("ForkJoinPool") ? 3 : SPINNERS.contains(name) ? 1 : 2;
  }
}
