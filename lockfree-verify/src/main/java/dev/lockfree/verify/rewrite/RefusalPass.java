package dev.lockfree.verify.rewrite;

import static dev.lockfree.verify.rewrite.JdkCall.LANG_ACCESS;
import static dev.lockfree.verify.rewrite.JdkCall.THREAD;

import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.naming.StandIns;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.MethodInsnNode;

/** Refuses the calls that the machine cannot control. */
final class RefusalPass implements Pass {
  /** Calls that end the JVM, or that wait for what the machine cannot see. */
  private static final String[] REFUSED = {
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
    "java/lang/Runtime.exec",
    "java/lang/ProcessBuilder.start",
    "java/nio/file/Files.",
    "java/nio/channels/",
    "java/net/Socket.",
    "java/net/ServerSocket.",
    "java/net/DatagramSocket.",
    "java/net/MulticastSocket.",
    "java/net/http/HttpClient.send",
    "javax/net/",
    "java/io/FileInputStream.",
    "java/io/FileOutputStream.",
    "java/io/FileReader.",
    "java/io/FileWriter.",
    "java/io/RandomAccessFile.",
    "java/io/File.create",
    "java/io/File.delete",
    "java/io/File.mkdir",
    "java/io/File.rename",
    "java/io/Piped"
  };

  @Override
  public @Nullable Code call(JdkCall call) {
    if (call.isAmong(REFUSED)) {
      return call.addTo(call.code().hook("unsupported", site(call)));
    } else if (call.isAmong(OUTSIDE) && !Names.isCopied(call.declarer())) {
      return call.addTo(call.code().hook("outside", site(call)));
    }
    return isMissingFromStandIn(call)
        ? call.code().hook("unsupported", site(call)).copyOf(call.node())
        : null;
  }

  private static boolean isMissingFromStandIn(JdkCall call) {
    MethodInsnNode node = call.node();
    return StandIns.of(call.declarer()) != null
        && call.method().owner.hierarchy.find(call.declarer(), node.name.concat(node.desc)) == null;
  }

  /** A site whose member completes "it ...". */
  private static Site site(JdkCall call) {
    String name = call.name().substring(call.name().lastIndexOf('/') + 1);
    return call.method().site("", "calls " + name.replace(".<init>", "'s constructor"), "");
  }
}
