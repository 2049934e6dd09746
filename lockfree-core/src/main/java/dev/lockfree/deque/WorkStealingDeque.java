package dev.lockfree.deque;

import static dev.lockfree.internal.Cell.NUMBER;
import static dev.lockfree.internal.Cell.REFERENCE;
import static dev.lockfree.internal.Handles.OBJECTS;
import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Capacity;
import dev.lockfree.internal.Cell;
import dev.lockfree.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A scheduler's deque: <em>one owner</em> pushes and pops the newest element, and any thread steals
 * the oldest. Only one thread at a time may call {@link #push} or {@link #pop}; this is not
 * checked. The owner's calls are wait-free, and {@link #steal} is lock-free.
 *
 * <p>{@code push}, {@code pop}, {@code steal} and {@code isEmpty} are linearizable, and pushing an
 * element happens-before taking it. The deque grows as needed and never shrinks: it keeps 20 to 40
 * bytes for each element of the most that it has held, and then allocates next to nothing. It lets
 * go of an element as soon as that is popped or stolen. If several threads must add, pick a {@link
 * dev.lockfree.queue.SegmentQueue}. A call that throws has changed nothing.
 *
 * @param <E> the type of the elements, which are never null
 */
public final class WorkStealingDeque<E> {
  // The elements have the indexes from top up to bottom, each at its index modulo the ring's
  // length. Top only grows, and by CAS: whoever moves it past an index has that element. Only the
  // owner writes bottom and the ring. It takes the newest element without a CAS, by lowering bottom
  // and then seeing top below that. A thief reads top and then bottom, and with a full fence on
  // each side one of the two sees the other. So they can meet only at the last element, for which
  // the owner also uses the CAS. Not invariant: top <= bottom, in the middle of a pop.
  //
  // The papers leave a stolen element in its slot. A thief cannot clear that, since the owner may
  // have filled it anew, or copied it to a longer ring. So a slot holds a box, which the taker
  // empties wherever it is by then. The owner uses a box again once it is empty, and replaces one
  // that a slow thief has yet to empty.

  private static final int DEFAULT_LENGTH = 32;
  private static final VarHandle ITEM =
      Handles.field(MethodHandles.lookup(), Box.class, "item", Object.class);

  static {
    // The first run of each access links it, which takes memory and initialises classes. That must
    // not fail between a pop's lowering of bottom and its end.
    WorkStealingDeque<String> first = new WorkStealingDeque<>(1);
    for (int i = 0; i < 3; i++) {
      first.push("");
    }
    first.steal();
    while (first.pop() != null) {
      first.isEmpty();
    }
  }

  private static final class Box {
    @Nullable Object item;
  }

  private final Cell<@Nullable Object> top = Cell.of(0);

  /** The index, the ring, and as {@code local} a value that top had. */
  private final Cell<@Nullable Object[]> bottom;

  /** Makes an empty deque. */
  public WorkStealingDeque() {
    this(DEFAULT_LENGTH);
  }

  /**
   * Makes an empty deque that takes at least {@code initialCapacity} elements before it grows.
   *
   * @throws IllegalArgumentException if that is not from 1 to 2<sup>30</sup>
   */
  public WorkStealingDeque(int initialCapacity) {
    int length = Integer.highestOneBit(2 * Capacity.check(initialCapacity) - 1);
    bottom = new Cell<>(new Object[length], 0);
  }

  /**
   * Adds an element as the newest. Only the owner may call this.
   *
   * @throws IllegalStateException if the deque holds 2<sup>30</sup> elements
   */
  public void push(E element) {
    requireNonNull(element, "element");
    long index = (long) NUMBER.get(bottom); // Plain, as is the ring: only the owner writes them.
    @Nullable Object[] ring = (Object[]) REFERENCE.get(bottom);
    if (index - bottom.local >= ring.length) {
      // Pairs with a thief's CAS, which follows its read of the slot that is now to be used again.
      bottom.local = (long) NUMBER.getAcquire(top);
      if (index - bottom.local >= ring.length) {
        ring = grow(ring, bottom.local, index);
      }
    }
    Box box = (Box) ring[slot(ring, index)];
    if (box == null || ITEM.getAcquire(box) != null) { // Pairs with the release in take.
      box = new Box();
      OBJECTS.setOpaque(ring, slot(ring, index), box);
    }
    box.item = element;
    // Pairs with a thief's read of bottom. As a fence it also covers the stores of a later pop.
    VarHandle.releaseFence();
    NUMBER.setOpaque(bottom, index + 1); // Linearization point.
  }

  private @Nullable Object[] grow(@Nullable Object[] ring, long from, long to) {
    if (ring.length == Capacity.MAX) {
      throw new IllegalStateException("the deque holds 2^30 elements");
    }
    @Nullable Object[] longer = new Object[2 * ring.length];
    for (long index = from; index < to; index++) {
      longer[slot(longer, index)] = ring[slot(ring, index)];
    }
    REFERENCE.setRelease(bottom, longer); // Pairs with a thief's read of the ring.
    return longer;
  }

  /** Removes and returns the newest element, or null if there is none. Only the owner may. */
  @SuppressWarnings("unchecked")
  public @Nullable E pop() {
    long index = (long) NUMBER.get(bottom) - 1;
    @Nullable Object[] ring = (Object[]) REFERENCE.get(bottom);
    Box box = (Box) ring[slot(ring, index)];
    NUMBER.setOpaque(bottom, index);
    boolean won = false;
    try {
      VarHandle.fullFence(); // Pairs with the one in steal.
      long oldest = (long) NUMBER.getOpaque(top);
      if (oldest < index) {
        return take(box); // Linearizes at the read of top.
      }
      // If it wins, it linearizes at its lowering of bottom, which a thief may have seen as empty.
      won = oldest == index && NUMBER.compareAndSet(top, oldest, oldest + 1);
      // Relaxed in the paper. Pairs with size, which has no CAS to tell it that top has moved.
      NUMBER.setRelease(bottom, index + 1);
      return won ? take(box) : null;
    } catch (VirtualMachineError e) {
      bottom.number = index + 1;
      if (!won || box == null) {
        throw e;
      }
      Object element = box.item; // As in take, but with no call.
      box.item = null;
      return (E) element;
    }
  }

  /**
   * Removes and returns the oldest element, or null if there is none. Any thread may call this. A
   * thief that loses a race tries again, so null means that the deque was empty during the call.
   */
  @SuppressWarnings("unchecked")
  public @Nullable E steal() {
    while (true) {
      long oldest = (long) NUMBER.getAcquire(top); // Pairs with the CAS that moved it.
      VarHandle.fullFence(); // Pairs with the one in pop.
      if (oldest >= (long) NUMBER.getAcquire(bottom)) { // Pairs with the fence in push.
        return null;
      }
      @Nullable Object[] ring = (Object[]) REFERENCE.getAcquire(bottom);
      Object guess = OBJECTS.getOpaque(ring, slot(ring, oldest)); // The CAS confirms it.
      if (NUMBER.compareAndSet(top, oldest, oldest + 1)) { // Linearization point.
        try {
          return take(guess);
        } catch (VirtualMachineError e) {
          Box box = (Box) guess;
          Object element = box.item; // As in take, but with no call.
          if (element != null) { // The test keeps the write after the read.
            box.item = null;
          }
          return (E) element;
        }
      }
    }
  }

  /** Returns whether there is no element. Any thread may call this. */
  public boolean isEmpty() {
    return size() == 0;
  }

  /**
   * Returns the number of elements. Any thread may call this. An element that the owner is popping
   * may be left out already.
   */
  public int size() {
    while (true) {
      long oldest = (long) NUMBER.getAcquire(top); // The same reads as in steal.
      VarHandle.fullFence();
      long size = (long) NUMBER.getAcquire(bottom) - oldest;
      if (size <= 0) {
        return 0;
      }
      if (oldest == top.number) {
        return (int) size;
      }
    }
  }

  @SuppressWarnings("unchecked")
  private E take(@Nullable Object slot) {
    Box box = (Box) requireNonNull(slot);
    E element = (E) requireNonNull(box.item);
    ITEM.setRelease(box, null); // Pairs with the owner's check that it may use the box again.
    return element;
  }

  private static int slot(@Nullable Object[] ring, long index) {
    return (int) index & (ring.length - 1);
  }
}
