package dev.lockfree.verify.instrument;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.Carrier;
import dev.lockfree.verify.hooks.ClassInitializer;
import dev.lockfree.verify.hooks.Console;
import dev.lockfree.verify.hooks.Loader;
import dev.lockfree.verify.hooks.MachineOutput;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slots;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.rewrite.Hierarchy;
import dev.lockfree.verify.rewrite.Rewriter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Loads rewritten copies of another loader's classes. They have statics of their own, and run only
 * on {@link Carrier} threads. One exploration at a time may use a sandbox.
 */
public final class Sandbox extends ClassLoader implements Loader {
  /** The only package of ours that rewritten code names. */
  private static final String HOOKS = Loader.class.getPackageName();

  final Hierarchy hierarchy;
  final Rewriter rewriter;
  private final Site.Table sites = new Site.Table(this);
  private final Slots slots = new Slots(this);
  private final Map<Class<?>, ClassInitializer> initializers = new HashMap<>();
  private @Nullable Console console;
  private volatile @Nullable String trouble;

  /**
   * Makes a sandbox for the classes that {@code source} sees.
   *
   * @param assertions whether to turn on {@code assert} statements, whatever the JVM's flags say
   */
  public Sandbox(ClassLoader source, boolean assertions) {
    super(source);
    hierarchy = new Hierarchy(source);
    rewriter = new Rewriter(hierarchy, sites);
    Module own = Sandbox.class.getModule();
    own.addExports(HOOKS, getUnnamedModule());
    own.addReads(getUnnamedModule());
    if (assertions) {
      setDefaultAssertionStatus(true);
    }
    setPackageAssertionStatus(Names.COPIES, false);
  }

  public static boolean owns(Class<?> type) {
    return type.getClassLoader() instanceof Sandbox;
  }

  @Override
  public ClassLoader classLoader() {
    return this;
  }

  @Override
  public Site.Table sites() {
    return sites;
  }

  @Override
  public Slots slots() {
    return slots;
  }

  /** Returns what made the sandbox's results worthless, completing "it ...", or null. */
  public @Nullable String trouble() {
    return trouble;
  }

  @Override
  public void noteTrouble(String what) {
    trouble = what;
  }

  @Override
  public boolean add(String name, byte[] file) {
    return hierarchy.add(name, file);
  }

  @Override
  public @Nullable Member member(Class<?> type, String key) {
    return hierarchy.find(Names.original(Type.getInternalName(type)), key);
  }

  @Override
  public Console console() {
    console = console == null ? new Console(new MachineOutput()) : console;
    return console;
  }

  @Override
  public @Nullable ClassInitializer initializer(Class<?> type) {
    ClassInitializer initializer = initializers.get(type);
    if (initializer == null && owns(type)) {
      String name = Names.original(Type.getInternalName(type));
      if (hierarchy.needsInitializing(name)) {
        initializer =
            new ClassInitializer(
                type, initializer(type.getSuperclass()), hierarchy.hasMovedInitializer(name));
        initializers.put(type, initializer);
      }
    }
    return initializer;
  }

  /** Returns the class that stands for {@code type} in here. */
  public Class<?> load(Class<?> type) throws ClassNotFoundException {
    return type.isPrimitive() ? type : load(Type.getInternalName(type));
  }

  @Override
  public Class<?> load(String internalName) throws ClassNotFoundException {
    String mapped = requireNonNull(Names.MAPPING.mapType(internalName));
    return Class.forName(mapped.replace('/', '.'), false, this);
  }

  /** Returns the method that stands for {@code method} in here, ready to be called. */
  public Method load(Method method) throws ReflectiveOperationException {
    Method copy =
        load(method.getDeclaringClass()).getDeclaredMethod(method.getName(), parameters(method));
    copy.setAccessible(true);
    return copy;
  }

  /** Returns the constructor that stands for {@code constructor} in here, ready to be called. */
  public Constructor<?> load(Constructor<?> constructor) throws ReflectiveOperationException {
    Constructor<?> copy =
        load(constructor.getDeclaringClass()).getDeclaredConstructor(parameters(constructor));
    copy.setAccessible(true);
    return copy;
  }

  private Class<?>[] parameters(Executable code) throws ClassNotFoundException {
    Class<?>[] parameters = code.getParameterTypes();
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = load(parameters[i]);
    }
    return parameters;
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    String internal = name.replace('.', '/');
    String original = Names.original(internal);
    if (internal.equals(original) && (Names.isJdk(internal) || !Names.isRewritten(internal))) {
      boolean plumbing = name.startsWith(HOOKS);
      return plumbing
          ? Class.forName(name, false, Sandbox.class.getClassLoader())
          : getParent().loadClass(name);
    }
    byte[] bytes = hierarchy.bytes(original);
    if (bytes == null) {
      throw new ClassNotFoundException(name);
    }
    try {
      bytes = rewriter.rewrite(bytes);
    } catch (RuntimeException e) {
      trouble = "uses " + name + ", which cannot be rewritten (" + e + ")";
      throw new LinkageError(trouble, e);
    }
    return defineClass(name, bytes, 0, bytes.length);
  }
}
