package dev.lockfree.verify.explore.schedule;

import dev.lockfree.verify.explore.event.Variable;
import dev.lockfree.verify.hooks.Slot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread's writes that left no event, kept while one of its loops is being watched. */
public final class WriteJournal {
  /** A loop that writes more than this is taken to have changed something, and is just run. */
  private static final int CAPACITY = 256;

  /** A moment, and how many objects had been made by then. */
  public record Mark(int generation, int entries, long births) {}

  /** A write, with the value that it replaced. No variable means an unknown change. */
  private record Entry(@Nullable Variable variable, @Nullable Object old, long birth) {}

  private final List<Entry> entries = new ArrayList<>();
  private boolean open;
  private int generation;
  private long births;

  public boolean isOpen() {
    return open;
  }

  /** Opens it, if it is not open. */
  public Mark mark(long birthsSoFar) {
    open = true;
    births = birthsSoFar;
    return new Mark(generation, entries.size(), births);
  }

  /** Notes a write that is about to be made. With no slot, it is to state that cannot be seen. */
  public void add(@Nullable Object target, @Nullable Slot slot, int index, long birth) {
    if (entries.size() == CAPACITY) {
      close();
    } else if (birth <= births) {
      Variable variable = slot == null ? null : new Variable(target, slot, index);
      entries.add(new Entry(variable, variable == null ? null : variable.get(), birth));
    }
  }

  void close() {
    open = false;
    generation++;
    entries.clear();
  }

  /** Whether the writes have left every object that existed at the mark as it was. */
  public boolean isUnchangedSince(Mark mark) {
    if (mark.generation != generation) {
      return false;
    }
    for (int i = mark.entries; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      Variable variable = entry.variable;
      if (entry.birth <= mark.births
          && (variable == null
              || (!variable.slot().same(entry.old, variable.get())
                  && isFirst(variable, mark.entries, i)))) {
        return false;
      }
    }
    return true;
  }

  private boolean isFirst(Variable variable, int from, int entry) {
    for (int i = from; i < entry; i++) {
      if (variable.equals(entries.get(i).variable)) {
        return false;
      }
    }
    return true;
  }
}
