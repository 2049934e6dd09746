package dev.lockfree.verify.rewrite;

import static dev.lockfree.verify.rewrite.JdkCall.LANG_ACCESS;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The calls that find, define or initialise a class, and those that reach a variable by reflection.
 */
final class ReflectionPass implements Pass {
  private static final String ACCESS =
      ".*/(Field|Array)\\.[gs]et(Boolean|Byte|Char|Short|Int|Long|Float|Double)?";

  @Override
  public @Nullable Code call(JdkCall call) {
    return switch (call.name()) {
      case "java/lang/invoke/MethodHandles$Lookup.ensureInitialized",
          "java/lang/Class.getEnumConstants",
          LANG_ACCESS + ".getEnumConstantsShared" ->
          call.toHook();
      case "java/lang/Enum.valueOf" -> call.toHook("enumConstant");
      case "java/lang/Class.getName" -> call.toHook("className");
      case "java/lang/Class.forName" ->
          call.operands().length == 2 ? null : asArray(call, 0).hook("forName");
      case "java/lang/ClassLoader.defineClass",
          "java/security/SecureClassLoader.defineClass",
          "java/lang/invoke/MethodHandles$Lookup.defineClass" ->
          asArray(call, 1).hook("defineClass", call.site());
      case "java/lang/ClassLoader.loadClass" ->
          call.operands().length == 2 && !call.isSpecial() ? call.code().hook("loadClass") : null;
      default ->
          call.name().startsWith("java/lang/reflect/") && call.name().matches(ACCESS)
              ? access(call)
              : null;
    };
  }

  /** Replaces the operands by an array of those from an index on. */
  private static Code asArray(JdkCall call, int from) {
    Type[] operands = call.operands();
    return call.code().spill(operands).loadArray(operands, from);
  }

  private static Code access(JdkCall call) {
    Type[] operands = call.operands();
    Site site = call.site();
    site.setAccess(call.node().name.startsWith("get") ? Access.READ : Access.WRITE);
    Code code = call.code().spill(operands);
    code.loadBoxed(operands, 0).loadBoxed(operands, 1).loadBoxed(operands, 2);
    return code.hook("reflect", site).unbox(call.result());
  }
}
