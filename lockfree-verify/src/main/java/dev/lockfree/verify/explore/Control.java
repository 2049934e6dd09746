package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.instrument.Access;
import dev.lockfree.verify.instrument.Slot;
import dev.lockfree.verify.memory.Mode;
import org.jspecify.annotations.Nullable;

/**
 * The state of monitors and threads, as variables. They are sequentially consistent under every
 * model, and order other accesses as acquire and release do.
 */
final class Control extends Slot {
  private static int count;

  /** A monitor's owner. */
  static final Control MONITOR = new Control("monitor");

  // Of a thread: whether it is started or ended, its permit, its interrupt, and an end to its wait.
  static final Control STATE = new Control("state");
  static final Control PERMIT = new Control("permit");
  static final Control INTERRUPT = new Control("interrupt");
  static final Control WAKE = new Control("wake");

  static final Control HASH = new Control("hash");
  static final Control CLOCK = new Control("clock");

  /** Stands for all of a foreign object's state. */
  static final Control FOREIGN = new Control("state");

  static final int COUNT = count;

  static final Access READ = new Access(Access.Kind.GET, Mode.ACQUIRE, Mode.OPAQUE);
  static final Access TAKE = new Access(Access.Kind.SWAP, Mode.ACQUIRE, Mode.OPAQUE);
  static final Access GIVE = new Access(Access.Kind.SET, Mode.OPAQUE, Mode.RELEASE);
  static final Access CLEAR =
      new Access(Access.Kind.COMPARE_AND_EXCHANGE, Mode.ACQUIRE, Mode.OPAQUE);
  static final Access QUIET_READ = new Access(Access.Kind.GET, Mode.OPAQUE, Mode.OPAQUE);
  static final Access QUIET_SET = new Access(Access.Kind.SET, Mode.OPAQUE, Mode.OPAQUE);
  static final Access QUIET_ADD = new Access(Access.Kind.ADD, Mode.OPAQUE, Mode.OPAQUE);
  static final Access QUIET_CLAIM =
      new Access(Access.Kind.COMPARE_AND_EXCHANGE, Mode.OPAQUE, Mode.OPAQUE);

  private final int ordinal;

  @SuppressWarnings("StaticAssignmentInConstructor")
  private Control(String name) {
    super(name, "", Object.class);
    ordinal = count++;
  }

  /** Whether memory models need to know of it. */
  boolean orders() {
    return this != HASH && this != CLOCK && this != FOREIGN;
  }

  @Override
  public @Nullable Object get(@Nullable Object target, int index) {
    Object value = ((Shadow) requireNonNull(target)).controls()[ordinal];
    return value == null && this == CLOCK ? (Object) 0L : value;
  }

  @Override
  public void set(@Nullable Object target, int index, @Nullable Object value) {
    ((Shadow) requireNonNull(target)).controls()[ordinal] = value;
  }
}
