package dev.lockfree.verify.naming;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.Remapper;

/** Decides which classes are rewritten, and gives the JDK's among them their other names. */
public final class Names extends Remapper {
  public static final Names MAPPING = new Names();
  public static final String COPIES = "lockfree.copy";

  /** Before a name, asks for the JDK's own class although there is a copy. */
  public static final String REAL = "lockfree/real/";

  public static final String PREFIX = "lockfree/copy/";
  private static final String OWN = "dev/lockfree/verify/";
  private static final String[] JDK = {
    "java/", "javax/", "jdk/", "sun/", "com/sun/", "org/w3c/", "org/xml/", "org/ietf/"
  };
  private static final String[] TOOLS = {"org/jacoco/", "com/intellij/rt/"};

  /** How the names of java.util's collections, and of its other classes to copy, end. */
  private static final String[] UTILITIES = {
    "List",
    "Map",
    "Set",
    "Queue",
    "Deque",
    "Collection",
    "Vector",
    "Stack",
    "Hashtable",
    "Dictionary",
    "Properties",
    "Arrays",
    "Collections",
    "Objects",
    "Spliterators",
    "Random",
    "Timer",
    "TimerTask",
    "Observable"
  };

  private static final Map<String, Boolean> COPIED = new ConcurrentHashMap<>();
  private static final Map<String, String> DESCRIPTORS = new ConcurrentHashMap<>();

  private Names() {
    super(Opcodes.ASM9);
  }

  @Override
  public String map(String name) {
    if (name.startsWith(REAL)) {
      return name.substring(REAL.length());
    }
    return isCopied(name) ? PREFIX.concat(name) : name;
  }

  @Override
  public @Nullable String mapType(@Nullable String name) {
    return name == null || name.charAt(0) == '[' ? super.mapType(name) : map(name);
  }

  @Override
  public String mapDesc(String descriptor) {
    String mapped = DESCRIPTORS.get(descriptor);
    return mapped != null ? mapped : remember(descriptor, super.mapDesc(descriptor));
  }

  @Override
  public String mapMethodDesc(String descriptor) {
    String mapped = DESCRIPTORS.get(descriptor);
    return mapped != null ? mapped : remember(descriptor, super.mapMethodDesc(descriptor));
  }

  private static String remember(String descriptor, String mapped) {
    DESCRIPTORS.put(descriptor, mapped);
    return mapped;
  }

  /** Undoes relocation, in a binary or an internal name. */
  public static String original(String name) {
    return name.startsWith(PREFIX) || name.startsWith(COPIES)
        ? name.substring(PREFIX.length())
        : name;
  }

  /** Whether a class, by its original name, is the JDK's. */
  public static boolean isJdk(String name) {
    String internal = name.replace('.', '/');
    return startsWithAny(internal, JDK)
        && (internal.startsWith("java/") || JdkPackages.contain(internal));
  }

  /** Libraries have packages under {@code javax} and {@code com.sun} too. */
  private static final class JdkPackages {
    private static final Set<String> ALL = new HashSet<>();

    static {
      for (Module module : ModuleLayer.boot().modules()) {
        if (module.getName().startsWith("java.") || module.getName().startsWith("jdk.")) {
          ALL.addAll(module.getPackages());
        }
      }
    }

    static boolean contain(String name) {
      return ALL.contains(name.substring(0, name.lastIndexOf('/')).replace('/', '.'));
    }
  }

  private static boolean startsWithAny(String name, String[] prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the class with this original internal name is rewritten. */
  public static boolean isRewritten(String name) {
    if (isJdk(name)) {
      return isCopied(name);
    }
    return !name.startsWith("[") && !startsWithAny(name, TOOLS) && !isPartOfTheVerifier(name);
  }

  /** A user's tests may share the verifier's packages, as its own do, so the origin decides. */
  private static boolean isPartOfTheVerifier(String name) {
    if (!name.startsWith(OWN)
        || name.startsWith(OWN + "catalog/")
        || name.startsWith(OWN + "subject/Contracts")) {
      return false;
    }
    try {
      Class<?> type = Class.forName(name.replace('/', '.'), false, Names.class.getClassLoader());
      return origin(type).equals(origin(Names.class));
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  /** The directory or jar that a class came from, or nothing. */
  public static String origin(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null ? "" : String.valueOf(source.getLocation());
  }

  /** Whether this is one of the JDK's two {@code Unsafe} classes. */
  public static boolean isUnsafe(String name) {
    return name.equals("sun/misc/Unsafe") || name.equals("jdk/internal/misc/Unsafe");
  }

  /** Whether a shared interface's static methods are copied, to a class of the copy's name. */
  public static boolean hasCompanion(String name) {
    return name.startsWith("java/util/stream/")
        || name.equals("java/util/List")
        || name.equals("java/util/Set")
        || name.equals("java/util/Map");
  }

  /** Whether a class of the JDK is replaced by a copy or a stand-in. */
  public static boolean isCopied(String name) {
    Boolean known = COPIED.get(name);
    if (known == null) {
      known = isJdk(name) && decide(name);
      COPIED.put(name, known);
    }
    return known;
  }

  private static boolean decide(String name) {
    if (name.startsWith("jdk/internal/")
        || name.startsWith("sun/security/action/")
        || name.equals("sun/misc/Unsafe")
        || StandIns.of(name) != null) {
      return true;
    } else if (name.startsWith("java/lang/") || name.startsWith("java/util/function/")) {
      return false;
    }
    Class<?> type;
    try {
      type = Class.forName(name.replace('/', '.'), false, ClassLoader.getPlatformClassLoader());
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
    Class<?> parent = type.getSuperclass();
    boolean whole =
        name.startsWith("java/util/concurrent/") || name.startsWith("java/util/stream/");
    if (parent != null && isCopied(Type.getInternalName(parent))) {
      return true; // Or else it would no longer be a subclass.
    } else if (!whole && !type.getPackageName().equals("java.util")) {
      return false;
    }
    int nested = name.indexOf('$');
    if (nested > 0) {
      String outer = name.substring(0, nested);
      if (isCopied(outer) || (hasCompanion(outer) && !Modifier.isPublic(type.getModifiers()))) {
        return true;
      } else if (!type.isInterface()) {
        return false;
      }
    }
    if (!Modifier.isPublic(type.getModifiers())) {
      return true; // Only a copy can be reached from the other copies.
    } else if (type.isInterface()) {
      return whole && (type.isSealed() || mentionsACopy(type));
    }
    return !type.isEnum() && !Throwable.class.isAssignableFrom(type) && (whole || isUtility(name));
  }

  private static boolean isUtility(String name) {
    for (String ending : UTILITIES) {
      if (name.endsWith(ending)) {
        return true;
      }
    }
    return false;
  }

  /** An interface that names a copied class would not be the one that its rewritten users mean. */
  private static boolean mentionsACopy(Class<?> type) {
    for (Method method : type.getDeclaredMethods()) {
      List<Class<?>> mentioned = new ArrayList<>(Arrays.asList(method.getParameterTypes()));
      mentioned.add(method.getReturnType());
      for (Class<?> each : mentioned) {
        if (Modifier.isAbstract(method.getModifiers())
            && !each.isInterface()
            && isCopied(Type.getInternalName(each))) {
          return true;
        }
      }
    }
    return type.getName().endsWith(".StructuredTaskScope$Joiner");
  }
}
