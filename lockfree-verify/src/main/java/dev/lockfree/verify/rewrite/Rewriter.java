package dev.lockfree.verify.rewrite;

import dev.lockfree.verify.hooks.Site;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.MethodTooLargeException;

/** Rewrites the class files of one loader. */
public final class Rewriter {
  private final Hierarchy hierarchy;
  private final Site.Table sites;
  private final Pauses pauses;

  /** Makes a rewriter that adds to {@code sites} each instruction that it gives a hook. */
  public Rewriter(Hierarchy hierarchy, Site.Table sites) {
    this.hierarchy = hierarchy;
    this.sites = sites;
    this.pauses = new Pauses(hierarchy);
  }

  /** Returns the class file with its hooks. A method that grows too long is tried with fewer. */
  public byte[] rewrite(byte[] original) {
    Map<String, Integer> overflows = new HashMap<>();
    while (true) {
      try {
        return new ClassRewriter(new TargetClass(original, hierarchy, sites), pauses)
            .rewrite(overflows);
      } catch (MethodTooLargeException e) {
        if (overflows.merge(e.getMethodName(), 1, Integer::sum) > 2) {
          throw e;
        }
      }
    }
  }
}
