package dev.lockfree.verify.instrument;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Loads rewritten copies of another loader's classes. They have statics of their own, and run only
 * on {@link Carrier} threads. One exploration at a time may use a sandbox.
 */
public final class Sandbox extends ClassLoader {
  final Slots slots = new Slots();
  private final Hierarchy hierarchy;
  private final List<Class<?>> initialized = new ArrayList<>();
  private volatile @Nullable String trouble;

  /** Puts back the array element that a stale read has displaced. */
  @Nullable Runnable restore;

  /** Makes a sandbox for the classes that {@code source} sees. */
  public Sandbox(ClassLoader source) {
    super(source);
    hierarchy = new Hierarchy(source);
    Module own = Sandbox.class.getModule();
    own.addExports(Sandbox.class.getPackageName(), getUnnamedModule());
    own.addReads(getUnnamedModule());
  }

  public static boolean owns(Class<?> type) {
    return type.getClassLoader() instanceof Sandbox;
  }

  public Slots slots() {
    return slots;
  }

  /** Returns what made the sandbox's results worthless, completing "it ...", or null. */
  public @Nullable String trouble() {
    return trouble;
  }

  /** Notes that rewritten code is running on a thread that no machine controls. */
  static Error escape() {
    StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .forEach(
            frame -> {
              if (frame.getDeclaringClass().getClassLoader() instanceof Sandbox sandbox) {
                sandbox.trouble = "runs code on a thread of the JDK's own";
              }
            });
    return new AssertionError("code under exploration has left the explorer's threads");
  }

  /** Returns the classes whose static initialisers have ended, in order. */
  public List<Class<?>> initialized() {
    return initialized;
  }

  /** Returns the class that stands for {@code type} in here. */
  public Class<?> load(Class<?> type) throws ClassNotFoundException {
    return type.isPrimitive() ? type : load(Type.getInternalName(type));
  }

  Class<?> load(String internalName) throws ClassNotFoundException {
    return Class.forName(new Names().mapType(internalName).replace('/', '.'), false, this);
  }

  /** Returns the method that stands for {@code method} in here, ready to be called. */
  public Method load(Method method) throws ReflectiveOperationException {
    Class<?>[] parameters = method.getParameterTypes();
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = load(parameters[i]);
    }
    Method copy = load(method.getDeclaringClass()).getDeclaredMethod(method.getName(), parameters);
    copy.setAccessible(true);
    return copy;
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
    if (Names.isJdk(internal) || !Names.isRewritten(original)) {
      boolean plumbing = name.startsWith(Sandbox.class.getPackageName());
      return plumbing
          ? Class.forName(name, false, Sandbox.class.getClassLoader())
          : getParent().loadClass(name);
    }
    byte[] bytes = hierarchy.bytes(original);
    if (bytes == null) {
      throw new ClassNotFoundException(name);
    }
    try {
      bytes = new ClassRewriter(hierarchy, bytes).rewrite();
    } catch (RuntimeException e) {
      trouble = "uses " + name + ", which cannot be rewritten (" + e.getMessage() + ")";
      throw new LinkageError(trouble, e);
    }
    return defineClass(name, bytes, 0, bytes.length);
  }
}
