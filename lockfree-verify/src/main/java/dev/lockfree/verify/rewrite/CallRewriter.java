package dev.lockfree.verify.rewrite;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.POP;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Loader.Member;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.naming.StandIns;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Replaces the calls that reach shared state, threads or the outside world. */
final class CallRewriter {
  private static final String OBJECT = "java/lang/Object";
  private static final String THREAD = "java/lang/Thread";
  private static final String LANG_ACCESS = "jdk/internal/access/JavaLangAccess";

  /** Calls that become a hook with the same operands, by class and method. */
  private static final Map<String, String> HOOKS = new HashMap<>();

  /** Services of the JVM that code can do without: a call gives its default value. */
  private static final String[] NEEDLESS = {
    THREAD + ".yield",
    THREAD + ".onSpinWait",
    "java/lang/System.gc",
    "java/lang/Runtime.gc",
    "java/lang/System.runFinalization",
    "java/lang/Runtime.addShutdownHook",
    "java/lang/Runtime.removeShutdownHook",
    "sun/reflect/misc/ReflectUtil.",
    "jdk/internal/misc/CDS.",
    "jdk/internal/misc/VM.",
    "jdk/internal/reflect/Reflection.ensure",
    "jdk/internal/util/StaticProperty.",
    "jdk/internal/vm/SharedThreadContainer.",
    "jdk/internal/vm/ThreadContainers.",
    "jdk/internal/access/JavaObjectInputStreamAccess.",
    "jdk/internal/access/SharedSecrets.getJavaLang",
    "jdk/internal/access/SharedSecrets.getJavaObject"
  };

  /** Calls that end the JVM, or that wait for what the machine cannot see. */
  private static final String[] REFUSED = {
    "java/lang/System.exit",
    "java/lang/Runtime.exit",
    "java/lang/Runtime.halt",
    THREAD + ".stop",
    THREAD + ".suspend",
    "java/lang/foreign/",
    "java/lang/invoke/MethodHandles.varHandle",
    "java/lang/invoke/MethodHandles$Lookup.defineHiddenClass",
    LANG_ACCESS + "."
  };

  /** Calls that reach the world outside. A static initialiser, which runs once, may make them. */
  private static final String[] OUTSIDE = {
    "java/lang/Runtime.exec", "java/lang/ProcessBuilder.start", "java/nio/file/Files.",
        "java/nio/channels/",
    "java/net/Socket.", "java/net/ServerSocket.", "java/net/DatagramSocket.",
        "java/net/MulticastSocket.",
    "java/net/http/HttpClient.send", "javax/net/", "java/io/FileInputStream.",
        "java/io/FileOutputStream.",
    "java/io/FileReader.", "java/io/FileWriter.", "java/io/RandomAccessFile.",
        "java/io/File.create",
    "java/io/File.delete", "java/io/File.mkdir", "java/io/File.rename", "java/io/Piped"
  };

  private static final Set<String> GLOBALS =
      Set.of(
          "java/lang/System.getProperty",
          "java/lang/System.setProperty",
          "java/lang/System.clearProperty",
          "java/lang/System.getProperties",
          "java/lang/System.setProperties",
          "java/lang/System.setOut",
          "java/lang/System.setErr",
          "java/lang/Boolean.getBoolean",
          "java/lang/Integer.getInteger",
          "java/lang/Long.getLong",
          THREAD + ".getDefaultUncaughtExceptionHandler",
          THREAD + ".setDefaultUncaughtExceptionHandler");

  static {
    same("java/lang/System", "arraycopy nanoTime currentTimeMillis identityHashCode");
    same(
        "java/lang/invoke/MethodHandles$Lookup",
        "findVarHandle findStaticVarHandle unreflectVarHandle findGetter findSetter findStaticGetter"
            + " findStaticSetter unreflectGetter unreflectSetter ensureInitialized");
    same("java/lang/invoke/MethodHandles", "privateLookupIn arrayElementGetter arrayElementSetter");
    same("java/lang/invoke/VarHandle", "toMethodHandle");
    same("java/lang/Runtime", "availableProcessors");
    same("java/lang/Math", "random");
    same("java/lang/StrictMath", "random");
    same("java/util/UUID", "randomUUID");
    same("java/time/Clock", "systemUTC systemDefaultZone system");
    same(LANG_ACCESS, "getEnumConstantsShared");
    same("java/lang/Class", "getEnumConstants");
    HOOKS.put("java/lang/Enum.valueOf", "enumConstant");
    HOOKS.put("java/lang/Class.getName", "className");
  }

  private final TargetMethod method;

  CallRewriter(TargetMethod method) {
    this.method = method;
  }

  private static void same(String owner, String names) {
    for (String name : names.split(" ", -1)) {
      HOOKS.put(owner + "." + name, name);
    }
  }

  private static boolean isAmong(String[] prefixes, String name) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  private String declarer(String owner, String name, String descriptor) {
    if (owner.startsWith("[")) {
      return OBJECT;
    } else if (name.equals("<init>")
        || (owner.startsWith("java/lang/") && !ForeignCalls.mayMatter(Type.getObjectType(owner)))) {
      return owner; // Reading the files of String and the boxes would slow the start.
    }
    Member member = method.owner.hierarchy.find(owner, name.concat(descriptor));
    return member == null ? owner : member.owner();
  }

  /** Whether a method reference's target is one whose calls may be replaced. */
  boolean needsBridge(String owner, String name, String descriptor) {
    String declarer = declarer(owner, name, descriptor);
    return !Names.isRewritten(declarer) || Names.isUnsafe(declarer);
  }

  /** Replaces a read of one of the JDK's static fields, or returns null. */
  static @Nullable Code staticField(TargetMethod method, FieldInsnNode field) {
    if (field.owner.equals("java/lang/System") && !field.name.equals("in")) {
      return method.code().invoke(INVOKESTATIC, StandIns.GLOBALS, field.name, "()" + field.desc);
    } else if (field.owner.startsWith("sun/nio/cs/") && field.name.equals("INSTANCE")) {
      String name = field.owner.substring(field.owner.lastIndexOf('/') + 1);
      return method
          .code()
          .copyOf(
              new FieldInsnNode(
                  GETSTATIC,
                  "java/nio/charset/StandardCharsets",
                  name,
                  "Ljava/nio/charset/Charset;"));
    }
    return null;
  }

  @Nullable Code replace(MethodInsnNode call) {
    if (call.owner.equals("java/lang/invoke/VarHandle")
        && (Access.named(call.name) != null || call.name.endsWith("Fence"))) {
      return handle(call);
    } else if (Names.isUnsafe(call.owner)) {
      return UnsafeCalls.replace(method, call);
    } else if (call.name.equals("VMSupportsCS8")) {
      return method.code().op(ICONST_1);
    } else if (call.owner.startsWith(Names.PREFIX)) {
      return null;
    }
    String declarer = declarer(call.owner, call.name, call.desc);
    String name = declarer + "." + call.name;
    if (!Names.isJdk(declarer)) {
      return null;
    }
    Code threadCall = new ThreadCalls(method).replace(call, name);
    if (threadCall != null) {
      return threadCall;
    } else if (Names.isCopied(declarer) && !declarer.startsWith("jdk/")) {
      return ofCopy(call, declarer, name);
    }
    Type result = Type.getReturnType(call.desc);
    Code special = special(call, declarer, name, result);
    String hook = HOOKS.get(name);
    if (special != null) {
      return special;
    } else if (hook != null) {
      return method.code().hook(hook, method.site());
    } else if (GLOBALS.contains(name) && !method.owner.type.name.equals(StandIns.GLOBALS)) {
      return method.code().invoke(INVOKESTATIC, StandIns.GLOBALS, call.name, call.desc);
    } else if (isAmong(NEEDLESS, name)) {
      return method.code().spill(Code.operands(call)).zero(result);
    } else if (isAmong(REFUSED, name) || isAmong(OUTSIDE, name)) {
      Site site = method.site("", "calls " + describe(name), "");
      return then(
          method.code().hook(isAmong(REFUSED, name) ? "unsupported" : "outside", site),
          call,
          declarer);
    } else if (Names.isCopied(declarer)) {
      return null;
    } else if (isClosedException(call)) {
      return newException(call);
    } else if (call.itf && call.getOpcode() == INVOKESTATIC && Names.hasCompanion(declarer)) {
      return method.code().invoke(INVOKESTATIC, Names.PREFIX + declarer, call.name, call.desc);
    }
    return new ForeignCalls(method, call, declarer).replace();
  }

  /** Exceptions are shared, so a copy is outside the package that some constructors are for. */
  private boolean isClosedException(MethodInsnNode call) {
    if (!call.name.equals("<init>")
        || !call.owner.endsWith("Exception")
        || !Names.isJdk(method.owner.type.name)) {
      return false;
    }
    Member member = method.owner.hierarchy.find(call.owner, call.name.concat(call.desc));
    return member != null && (member.access() & Opcodes.ACC_PUBLIC) == 0;
  }

  /** Makes an exception by a public constructor, from a message and a cause if there are any. */
  private Code newException(MethodInsnNode call) {
    Type[] operands = Code.operands(call);
    Code code = method.code().spill(operands);
    String both = "(Ljava/lang/String;Ljava/lang/Throwable;)V";
    Member open = method.owner.hierarchy.find(call.owner, "<init>" + both);
    if (open != null && open.owner().equals(call.owner)) {
      return code.loadBoxed(operands, 0)
          .loadBoxed(operands, 1)
          .invoke(INVOKESPECIAL, call.owner, "<init>", both);
    }
    return code.op(DUP)
        .loadBoxed(operands, 0)
        .invoke(INVOKESPECIAL, call.owner, "<init>", "(Ljava/lang/String;)V")
        .loadBoxed(operands, 1)
        .invoke(
            INVOKEVIRTUAL,
            "java/lang/Throwable",
            "initCause",
            "(Ljava/lang/Throwable;)Ljava/lang/Throwable;")
        .op(POP);
  }

  private static String describe(String name) {
    return name.substring(name.lastIndexOf('/') + 1).replace(".<init>", "'s constructor");
  }

  /** Adds the call itself to some code. */
  private Code then(Code code, MethodInsnNode call, String declarer) {
    Code foreign =
        Names.isCopied(declarer) ? null : new ForeignCalls(method, call, declarer).replace();
    code.instructions()
        .add((foreign != null ? foreign : method.code().copyOf(call)).instructions());
    return code;
  }

  private @Nullable Code ofCopy(MethodInsnNode call, String declarer, String name) {
    if (declarer.equals("java/util/Arrays")) {
      return BulkCalls.replace(method, call);
    } else if (StandIns.of(declarer) != null
        && method.owner.hierarchy.find(declarer, call.name + call.desc) == null) {
      return method.refusal(method.code(), "calls " + describe(name)).copyOf(call);
    }
    return null;
  }

  private @Nullable Code special(MethodInsnNode call, String declarer, String name, Type result) {
    Code code = method.code();
    Type[] operands = Code.operands(call);
    boolean inherited = call.getOpcode() == INVOKESPECIAL;
    return switch (name) {
      case OBJECT + ".hashCode", "java/lang/Enum.hashCode", "java/lang/Class.hashCode" ->
          inherited
              ? code.hook("identityHashCode")
              : code.op(DUP).hook("lookAt", method.siteOfLook()).hook("hash");
      case OBJECT + ".clone" -> code.op(DUP).copyOf(call).hook("cloned", method.site());
      case "java/lang/Class.forName" ->
          operands.length == 2 ? null : code.spill(operands).loadArray(operands, 0).hook("forName");
      case "java/lang/ClassLoader.defineClass",
          "java/security/SecureClassLoader.defineClass",
          "java/lang/invoke/MethodHandles$Lookup.defineClass" ->
          code.spill(operands).loadArray(operands, 1).hook("defineClass", method.site());
      case "java/lang/ClassLoader.loadClass" ->
          operands.length == 2 && !inherited ? code.hook("loadClass") : null;
      // An updater asks for its caller to check access. The class of the field always has it.
      case "jdk/internal/reflect/Reflection.getCallerClass" ->
          method.node.name.equals("newUpdater") ? code.variable(ALOAD, 0) : code.op(ACONST_NULL);
      // The answer "all of it is still to compare" makes the caller use its plain loop.
      case "jdk/internal/util/ArraysSupport.vectorizedMismatch" ->
          code.spill(operands).load(operands, 4).op(ICONST_M1, Opcodes.IXOR);
      default -> {
        Code clock = ofClock(call, declarer, name);
        yield clock != null ? clock : reflective(call, name, result);
      }
    };
  }

  /** Gives the machine's clock to what would read the real one. */
  private @Nullable Code ofClock(MethodInsnNode call, String declarer, String name) {
    Code code = method.code();
    if (call.name.equals("now")
        && declarer.startsWith("java/time/")
        && !call.desc.contains("Clock;)")) {
      String result = Type.getReturnType(call.desc).getDescriptor();
      return code.hook(call.desc.startsWith("()") ? "systemDefaultZone" : "system", method.site())
          .invoke(INVOKESTATIC, declarer, "now", "(Ljava/time/Clock;)" + result);
    } else if (name.equals("java/util/Date.<init>") && call.desc.equals("()V")) {
      code.hook("currentTimeMillis", method.site());
      return then(code, new MethodInsnNode(INVOKESPECIAL, declarer, "<init>", "(J)V"), declarer);
    } else if (name.equals("java/util/GregorianCalendar.<init>") && !call.desc.contains("(I")) {
      Type[] operands = Code.operands(call);
      return then(code.spill(operands).op(DUP).loadAll(operands), call, declarer)
          .hook("setToNow", method.site());
    } else if (name.equals("java/util/Calendar.getInstance")) {
      return code.copyOf(call).op(DUP).hook("setToNow", method.site());
    }
    return null;
  }

  private @Nullable Code reflective(MethodInsnNode call, String name, Type result) {
    if (!name.startsWith("java/lang/reflect/")
        || !name.matches(
            ".*/(Field|Array)\\.[gs]et(Boolean|Byte|Char|Short|Int|Long|Float|Double)?")) {
      return null;
    }
    Type[] operands = Code.operands(call);
    Site site = method.site();
    site.setAccess(call.name.startsWith("get") ? Access.READ : Access.WRITE);
    Code code = method.code().spill(operands);
    code.loadBoxed(operands, 0).loadBoxed(operands, 1).loadBoxed(operands, 2);
    return code.hook("reflect", site).unbox(result);
  }

  private Code handle(MethodInsnNode call) {
    Access access = Access.named(call.name);
    if (access == null) {
      return method.code().hook(call.name, method.site());
    }
    Type[] operands = Code.operands(call);
    int coordinates = operands.length - 1 - access.kind().operands();
    Code code = method.code().spill(operands).load(operands, 0);
    code.loadBoxed(operands, coordinates > 0 ? 1 : -1)
        .loadBoxed(operands, coordinates > 1 ? 2 : -1);
    Site site = method.site();
    site.setAccess(access);
    return code.loadValues(operands, access)
        .hook("handle", site)
        .unbox(Type.getReturnType(call.desc));
  }
}
