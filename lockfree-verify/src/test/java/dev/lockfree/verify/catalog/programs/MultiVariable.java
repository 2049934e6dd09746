package dev.lockfree.verify.catalog.programs;

import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.StampedLock;

/** Atomicity violations on several variables: a thread sees or leaves them out of step. */
public final class MultiVariable {
  private MultiVariable() {}

  /** A log line is copied to the buffer's end before the end moves, so two lines overlap. */
  public static class BufferAndLength extends ThreadedProgram {
    final char[] buffer = new char[4];
    int length;

    void append(char[] line) {
      System.arraycopy(line, 0, buffer, length, line.length);
      length += line.length;
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(() -> append(new char[] {'a', 'b'}), () -> append(new char[] {'c', 'd'}));
      check(List.of("abcd", "cdab").contains(new String(buffer)), "the log is garbled");
    }

    /** Appends under a lock. */
    public static class Fixed extends BufferAndLength {
      @Override
      synchronized void append(char[] line) {
        super.append(line);
      }
    }
  }

  /** A cache is cleared and then marked empty, which hides an entry that came in between. */
  public static class TableAndEmptyFlag extends ThreadedProgram {
    final Map<String, Integer> table = new ConcurrentHashMap<>();
    volatile boolean empty = true;

    void fill() {
      table.put("width", 80);
      empty = false;
    }

    void flush() {
      table.clear();
      empty = true;
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(this::fill, this::flush);
      check(empty == table.isEmpty(), "the flag and the table disagree");
    }

    /** Changes both under one lock. */
    public static class Fixed extends TableAndEmptyFlag {
      @Override
      synchronized void fill() {
        super.fill();
      }

      @Override
      synchronized void flush() {
        super.flush();
      }
    }
  }

  /** A selection's offset and length are each read under the lock, but not together. */
  public static class OffsetAndLength extends ThreadedProgram {
    private int offset;
    private int length = 5;

    synchronized void select(int from, int count) {
      offset = from;
      length = count;
    }

    synchronized int offset() {
      return offset;
    }

    synchronized int length() {
      return length;
    }

    String selection(String text) {
      int count = length();
      int from = offset();
      return text.substring(from, from + count);
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(() -> select(6, 2), () -> check(!selection("hello me").isEmpty(), "no text"));
    }

    /** Reads both under one hold. */
    public static class Fixed extends OffsetAndLength {
      @Override
      synchronized String selection(String text) {
        return super.selection(text);
      }
    }
  }

  /** Each bound of a range is atomic and is checked against the other, yet they cross. */
  public static class CrossedBounds extends ThreadedProgram {
    final AtomicInteger lower = new AtomicInteger(0);
    final AtomicInteger upper = new AtomicInteger(10);

    void narrow(AtomicInteger bound, int value) {
      if (lower.get() <= value && value <= upper.get()) {
        bound.set(value);
      }
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(() -> narrow(lower, 7), () -> narrow(upper, 3));
      check(lower.get() <= upper.get(), "the bounds have crossed");
    }

    /** Checks and sets under one lock. */
    public static class Fixed extends CrossedBounds {
      @Override
      synchronized void narrow(AtomicInteger bound, int value) {
        super.narrow(bound, value);
      }
    }
  }

  /** A job moves between two concurrent sets, and for a moment is in neither. */
  public static class MoveBetweenSets extends ThreadedProgram {
    final Set<String> running = ConcurrentHashMap.newKeySet();
    final Set<String> finished = ConcurrentHashMap.newKeySet();

    void finish(String job) {
      running.remove(job);
      finished.add(job);
    }

    @Override
    protected void main() throws InterruptedException {
      running.add("backup");
      inParallel(
          () -> finish("backup"),
          () -> check(running.contains("backup") || finished.contains("backup"), "no such job"));
    }

    /** Adds before it removes. */
    public static class Fixed extends MoveBetweenSets {
      @Override
      void finish(String job) {
        finished.add(job);
        running.remove(job);
      }
    }
  }

  /** A reader puts in the cache what it loaded before a writer invalidated the entry. */
  public static class StaleCacheFill extends ThreadedProgram {
    final Map<String, Integer> cache = new ConcurrentHashMap<>();
    volatile int stored = 1;

    int price() {
      Integer price = cache.get("tea");
      if (price == null) {
        price = stored;
        cache.put("tea", price);
      }
      return price;
    }

    void update() {
      stored = 2;
      cache.remove("tea");
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(this::price, this::update);
      check(price() == 2, "the cache is stale for good");
    }

    /** Loads inside the map's own atomic step. */
    public static class Fixed extends StaleCacheFill {
      @Override
      int price() {
        return cache.computeIfAbsent("tea", unused -> stored);
      }
    }
  }

  /** A row is changed under one lock and logged under another, so the log replays differently. */
  public static class TableAndLog extends ThreadedProgram {
    final AtomicInteger row = new AtomicInteger();
    final Deque<Integer> log = new ConcurrentLinkedDeque<>();

    void write(int value) {
      row.set(value);
      log.addLast(value);
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(() -> write(1), () -> write(2));
      check(log.getLast() == row.get(), "a replica would differ");
    }

    /** Does both under one lock. */
    public static class Fixed extends TableAndLog {
      @Override
      synchronized void write(int value) {
        super.write(value);
      }
    }
  }

  /** An optimistic reader of two coordinates does not validate its stamp. */
  public static class UnvalidatedRead extends ThreadedProgram {
    final StampedLock lock = new StampedLock();
    int x;
    int y;

    void move() {
      long stamp = lock.writeLock();
      x++;
      y++;
      lock.unlockWrite(stamp);
    }

    boolean isUsable(long stamp) {
      return stamp != 0;
    }

    void draw() {
      long stamp = lock.tryOptimisticRead();
      int skew = x - y;
      check(!isUsable(stamp) || skew == 0, "the point is off the diagonal");
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(this::move, this::draw);
    }

    /** Validates it. */
    public static class Fixed extends UnvalidatedRead {
      @Override
      boolean isUsable(long stamp) {
        return lock.validate(stamp);
      }
    }
  }
}
