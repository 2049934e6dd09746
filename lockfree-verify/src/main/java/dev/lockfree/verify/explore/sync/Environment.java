package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadIdentity;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Assumption;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Makes hashes and random numbers the same in every run, and refuses what cannot be controlled. */
public final class Environment implements Machine.Environment {
  private static final Site HASH = Site.synthetic("hashCode");
  private static final Site RANDOM = Site.synthetic("random");

  private final SyncVariables variables;
  private final ThreadTable threads;
  private final Identities identities;
  private final VirtualClock clock;
  private final Heap heap;
  private final Termination termination;
  private final Assumptions assumptions;
  private final @Nullable ByteArrayOutputStream output;

  public Environment(
      Settings settings,
      WaitParts parts,
      Identities identities,
      VirtualClock clock,
      Heap heap,
      Termination termination,
      Assumptions assumptions) {
    this.variables = parts.variables();
    this.threads = parts.threads();
    this.identities = identities;
    this.clock = clock;
    this.heap = heap;
    this.termination = termination;
    this.assumptions = assumptions;
    this.output = settings.tracing() ? new ByteArrayOutputStream() : null;
  }

  @Override
  public long nanoTime(Site site) {
    if (!site.isJdk) {
      assumptions.assume(Assumption.Kind.CLOCK, site);
    }
    return clock.read(site);
  }

  @Override
  public long random() {
    assumptions.assume(Assumption.Kind.RANDOM, RANDOM);
    threads.current().activity.changedUnseen();
    return threads.self().nextRandom();
  }

  @Override
  public int identityHash(Object object) {
    assumptions.assume(Assumption.Kind.HASHES, HASH);
    return hash(object);
  }

  /** The hash that an object has without being asked for it, if it has one. */
  public @Nullable Integer givenHash(Object object) {
    if (object instanceof Enum<?> constant) {
      return constant.name().hashCode() & Integer.MAX_VALUE;
    } else if (object instanceof Class<?> type) {
      String name = type.getName();
      return (type.isHidden() ? name.substring(0, name.indexOf('$') + 1) : name).hashCode()
          & Integer.MAX_VALUE;
    }
    ThreadIdentity identity = identities.find(object);
    return identity != null ? Integer.valueOf((int) identity.id) : heap.state(object).lastingHash();
  }

  public int hash(Object object) {
    Integer given = givenHash(object);
    if (given != null) {
      return given;
    }
    // Whoever asks first decides, so asking is an access like any other.
    Object known = variables.peek(object, SyncSlot.NUMBER);
    Object fresh = known != null ? known : (Object) (int) (threads.self().nextRandom() >>> 33);
    Transition claim = BasicTransition.claim(fresh, "");
    known = variables.apply(object, SyncSlot.NUMBER, SyncVariables.RELAXED, claim, HASH);
    return (Integer) (known != null ? known : fresh);
  }

  @Override
  public void assume(Site site) {
    Assumption.Kind kind = kindAt(site);
    if (kind == Assumption.Kind.TRUSTED_CLASS) {
      assumptions.trust(site.ownerName(), site);
    } else {
      assumptions.assume(kind, site);
    }
  }

  /** What is assumed at a site that the rewriter has marked. */
  public static Assumption.Kind kindAt(Site site) {
    return Assumption.Kind.valueOf(site.callee());
  }

  @Override
  public void print(byte[] bytes, int offset, int length) {
    if (output != null) {
      output.write(bytes, offset, length);
    }
  }

  /** What the code has printed, if the execution is traced. */
  public String output() {
    return output == null ? "" : output.toString(StandardCharsets.UTF_8);
  }

  @Override
  public boolean isInitializing() {
    return false;
  }

  @Override
  public Error unsupported(String what, Site site) {
    return termination.refuse(what, site);
  }
}
