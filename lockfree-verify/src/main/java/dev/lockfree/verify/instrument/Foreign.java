package dev.lockfree.verify.instrument;

import java.util.regex.Pattern;
import org.objectweb.asm.Type;

/** What is known of the JDK's classes that are not rewritten. When in doubt, they hold state. */
public final class Foreign {
  /** Classes that never change, or whose state does not bear on a result. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "java\\.lang\\.(Object|String|Integer|Long|Short|Byte|Character|Boolean|Float|Double|Number"
              + "|Enum|Record|Throwable|Class(Loader|Value)?|Module|Package|Thread(Group)?|ThreadLocal|Runtime|StackTraceElement)"
              + "|java\\.(lang\\.(invoke|reflect|ref)|math|time|util\\.logging|nio\\.charset|security)\\..*"
              + "|java\\.util\\.(Optional.*|UUID|Locale|KeyValueHolder|regex\\.Pattern|Comparators.*"
              + "|ImmutableCollections\\$(List[1N].*|Set[1N]2?|Map[1N]|SubList)|Collections\\$(Empty|Singleton|Reverse).*"
              + "|stream\\.Collectors.*)|java\\.io\\.PrintStream|java\\.net\\.URI|sun\\.(nio\\.cs|misc|util\\.logging)\\..*");

  private static final Pattern READS =
      Pattern.compile(
          "(get|is|has|contains|index|lastIndex|to|sub|compare|peek|char|code).*"
              + "|size|length|equals|iterator|listIterator|spliterator|stream|forEach|keySet|values|entrySet");

  private static final ClassValue<Boolean> STATEFUL =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          Class<?> base = type;
          while (Sandbox.owns(base)) {
            base = base.getSuperclass();
          }
          return !(base.isHidden()
              || Enum.class.isAssignableFrom(base)
              || Throwable.class.isAssignableFrom(base)
              || LocalValue.class.isAssignableFrom(base)
              || HARMLESS.matcher(base.getName()).matches());
        }
      };

  private Foreign() {}

  /** Whether an object, which is no array, has state that only foreign code touches. */
  public static boolean holdsState(Object object) {
    return STATEFUL.get(object.getClass());
  }

  static boolean mayHoldState(String declarer, String method) {
    return declarer.equals("java/lang/Object")
        ? method.equals("toString") || method.equals("equals")
        : !HARMLESS.matcher(declarer.replace('/', '.')).matches();
  }

  /** Whether foreign code may look into an argument. An interface's is mostly rewritten code. */
  static boolean mayBeRead(Type argument, boolean ofInterface) {
    if (argument.getSort() == Type.ARRAY) {
      return !ofInterface;
    }
    return argument.getSort() == Type.OBJECT
        && !ofInterface
        && argument
            .getInternalName()
            .matches(
                "java/lang/(CharSequence|StringB.*|Iterable)|java/util/(Collection|List|Map|Set)|java/nio/.*Buffer");
  }

  static boolean mutates(String declarer, String method) {
    return declarer.startsWith("java/nio/") || !READS.matcher(method).matches();
  }

  /** Whether a method writes to the array that it is given. */
  static boolean fills(String method) {
    return method.matches("getChars|getBytes|toChars|read.*|get");
  }
}
