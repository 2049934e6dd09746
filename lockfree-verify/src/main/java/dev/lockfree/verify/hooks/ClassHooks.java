package dev.lockfree.verify.hooks;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.naming.Names;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;

/**
 * What rewritten code calls to find, define and initialise classes, and for their constants. A last
 * {@code int} names the site.
 */
public final class ClassHooks {
  private static final Site REFLECTION = Site.synthetic("reflection");

  private static final ClassValue<List<Field>> ENUM_FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields = new ArrayList<>();
          for (Field field : type.getDeclaredFields()) {
            if (field.isEnumConstant()) {
              field.setAccessible(true);
              fields.add(field);
            }
          }
          return fields;
        }
      };

  private ClassHooks() {}

  public static void useClass(int id) {
    Site site = Carrier.site(id);
    if (site.initializer == null) {
      site.initializer = Carrier.loader().initializer(site.ownerClass());
    }
    Carrier.machine().classes().use(requireNonNull(site.initializer), site);
  }

  /** Runs a static initialiser that the machine has charge of, if it is due. */
  public static void initialize(Class<?> type) {
    ClassInitializer initializer = Carrier.loader().initializer(type);
    if (initializer != null) {
      Carrier.machine().classes().use(initializer, REFLECTION);
    }
  }

  public static void enterClassInit() {
    Carrier.machine().classes().enter();
  }

  public static void exitClassInit() {
    Carrier.machine().classes().exit();
  }

  public static Class<?> ensureInitialized(MethodHandles.@Nullable Lookup lookup, Class<?> type)
      throws ClassNotFoundException {
    initialize(type);
    return type.isHidden() ? type : Class.forName(type.getName(), true, type.getClassLoader());
  }

  /** Classes find each other by name, and must find the copies. */
  public static Class<?> forName(@Nullable Object[] arguments) throws ClassNotFoundException {
    String name = (String) requireNonNull(arguments[0]);
    ClassLoader loader =
        arguments.length == 1 ? Carrier.loader().classLoader() : (ClassLoader) arguments[2];
    Class<?> type = copyOf(Class.forName(name, false, seenFromInside(loader)));
    return arguments.length == 1 || Boolean.TRUE.equals(arguments[1])
        ? ensureInitialized(null, type)
        : type;
  }

  public static Class<?> loadClass(ClassLoader loader, String name) throws ClassNotFoundException {
    return copyOf(requireNonNull(seenFromInside(loader)).loadClass(name));
  }

  /** The sandbox stands for the loaders above it, whose classes are not rewritten. */
  private static @Nullable ClassLoader seenFromInside(@Nullable ClassLoader loader) {
    ClassLoader sandbox = Carrier.loader().classLoader();
    return loader == sandbox.getParent() || loader == ClassLoader.getSystemClassLoader()
        ? sandbox
        : loader;
  }

  private static Class<?> copyOf(Class<?> type) throws ClassNotFoundException {
    String name = Type.getInternalName(type);
    if (!Loader.owns(type) && !Names.isJdk(name) && Names.isRewritten(name)) {
      throw Carrier.machine()
          .environment()
          .unsupported(
              "loads " + type.getName() + " through a class loader of its own", REFLECTION);
    }
    // A library that probes the JDK's internals should find them closed, as they really are.
    boolean internal = name.startsWith("jdk/internal/") && !Names.isUnsafe(name);
    return Names.isCopied(name) && !internal ? Carrier.loader().load(name) : type;
  }

  public static String className(Class<?> type) {
    return Names.original(type.getName());
  }

  /** A class that the code makes joins the sandbox, whichever loader it was meant for. */
  public static Class<?> defineClass(@Nullable Object[] operands, int id)
      throws ClassNotFoundException {
    byte[] file = {};
    for (int i = 0; i < operands.length; i++) {
      if (operands[i] instanceof ByteBuffer buffer) {
        file = new byte[buffer.remaining()];
        buffer.get(file);
      } else if (operands[i] instanceof byte[] bytes) {
        file = bytes.clone();
        if (i + 2 < operands.length
            && operands[i + 1] instanceof Integer from
            && operands[i + 2] instanceof Integer length) {
          file = Arrays.copyOfRange(bytes, from, from + length);
        }
      }
    }
    String name = new ClassReader(file).getClassName();
    if (!Carrier.loader().add(name, file)) {
      throw Carrier.machine()
          .environment()
          .unsupported("defines a second class called " + name.replace('/', '.'), Carrier.site(id));
    }
    return Carrier.loader().load(name);
  }

  /** Resolves a dynamic constant as a static initialiser runs: once, and for all executions. */
  public static @Nullable Object dynamicConstant(MethodHandle resolver, int id) throws Throwable {
    Site site = Carrier.site(id);
    if (site.key == null) {
      enterClassInit();
      try {
        Object value = resolver.invoke();
        MemoryHooks.constant(value, id);
        site.key = new Object[] {value};
      } finally {
        exitClassInit();
      }
    }
    return ((Object[]) site.key)[0];
  }

  /** A class remembers its constants, but an initialiser that runs again makes new ones. */
  public static Object @Nullable [] getEnumConstants(Class<?> type) {
    if (!type.isEnum() || !Loader.owns(type)) {
      return type.getEnumConstants();
    }
    initialize(type);
    List<Field> fields = ENUM_FIELDS.get(type);
    Object[] constants = (Object[]) Array.newInstance(type, fields.size());
    try {
      for (Field field : fields) {
        if (field.get(null) instanceof Enum<?> constant) {
          constants[constant.ordinal()] = constant;
        }
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot read the constants of " + type, e);
    }
    return constants;
  }

  public static Enum<?> @Nullable [] getEnumConstantsShared(
      @Nullable Object access, Class<?> type) {
    return (Enum<?>[]) getEnumConstants(type);
  }

  public static Enum<?> enumConstant(Class<?> type, String name) {
    requireNonNull(name, "Name is null");
    Object[] constants = getEnumConstants(type);
    for (int i = 0; constants != null && i < constants.length; i++) {
      if (constants[i] instanceof Enum<?> constant && constant.name().equals(name)) {
        return constant;
      }
    }
    throw new IllegalArgumentException("No enum constant " + type.getCanonicalName() + "." + name);
  }
}
