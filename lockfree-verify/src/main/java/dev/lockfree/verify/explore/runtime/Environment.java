package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.subject.BadSubjectException;

/** Makes hashes and random numbers the same in every run, and refuses what cannot be controlled. */
final class Environment implements Machine.Environment {
  private static final Site HASH = Site.synthetic("hashCode");

  private final Engine engine;

  Environment(Engine engine) {
    this.engine = engine;
  }

  @Override
  public long nanoTime(Site site) {
    return engine.time.nanoTime(site);
  }

  @Override
  public long random() {
    engine.execution().current().progress.drifted();
    return engine.identities.current().random();
  }

  @Override
  public int identityHash(Object object) {
    if (object instanceof Enum<?> constant) {
      return constant.name().hashCode() & Integer.MAX_VALUE;
    } else if (object instanceof Class<?> type) {
      String name = type.getName();
      return (type.isHidden() ? name.substring(0, name.indexOf('$') + 1) : name).hashCode()
          & Integer.MAX_VALUE;
    }
    Shadow shadow = engine.heap.shadow(object);
    if (shadow.identity != null) {
      return (int) shadow.identity.id;
    } else if (isInitializing()) {
      engine.initializers.keep(object);
      return engine.heap.lastingHash(shadow);
    } else if (shadow.lastingHash != null) {
      return shadow.lastingHash;
    }
    // Whoever asks first decides, so asking is an access like any other.
    Object known = engine.controls.peek(object, Control.NUMBER);
    Object fresh =
        known != null ? known : (Object) (int) (engine.identities.current().random() >>> 33);
    Transitions claim = new Transitions(Transitions.Kind.CLAIM, fresh, "");
    known = engine.controls.apply(object, Control.NUMBER, Controls.RELAXED, claim, HASH);
    return (Integer) (known != null ? known : fresh);
  }

  @Override
  public void print(byte[] bytes, int offset, int length) {
    engine.execution().print(bytes, offset, length);
  }

  @Override
  public boolean isInitializing() {
    return engine.execution().mode() == Execution.Mode.INITIALIZING;
  }

  @Override
  public Error unsupported(String what, Site site) {
    String place = BadSubjectException.place(Stacks.current().toArray(new StackTraceElement[0]));
    place = place.isEmpty() && !site.isSynthetic() ? " at " + site : place;
    if (isInitializing()) {
      engine.heap.spoil();
    }
    return engine.execution().fail(BadSubjectException.beyondEngine("it " + what + place));
  }

  /** Code that runs outside the execution would wait, or start a thread. */
  Error cannotWait(Site site) {
    return engine.execution().mode() == Execution.Mode.INITIALIZING
        ? engine.initializers.repeatRunning(site)
        : unsupported("waits or starts a thread in an invariant or a result's equals", site);
  }
}
