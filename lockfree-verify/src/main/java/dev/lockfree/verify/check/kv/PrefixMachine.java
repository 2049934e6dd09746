package dev.lockfree.verify.check.kv;

import dev.lockfree.verify.check.search.Machine;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Call;
import java.util.List;

/** One key of {@code kv}, where all strings that no get's result starts with are one state. */
final class PrefixMachine implements Machine<PrefixMachine.Prefix> {
  /** The start of a string that was read, which is the first in sorted order to start so. */
  record Prefix(int string, int length) {}

  private static final Prefix UNREAD = new Prefix(-1, 0);

  private final Call[] calls;
  private final String initial;
  private final String[] read;

  /** Takes the distinct results of the gets, sorted. */
  PrefixMachine(Call[] calls, String initial, String[] read) {
    this.calls = calls;
    this.initial = initial;
    this.read = read;
  }

  @Override
  public Prefix initial() {
    return prefix(initial);
  }

  private Prefix prefix(String text) {
    int first = Ints.firstWhere(0, read.length, i -> read[i].compareTo(text) >= 0);
    return first < read.length && read[first].startsWith(text)
        ? new Prefix(first, text.length())
        : UNREAD;
  }

  private Prefix append(Prefix state, String piece) {
    if (state.string < 0) {
      return UNREAD;
    }
    String known = read[state.string];
    return known.startsWith(piece, state.length)
        ? new Prefix(state.string, state.length + piece.length())
        : prefix(known.substring(0, state.length) + piece);
  }

  @Override
  public List<Prefix> after(Prefix state, int index) {
    Call call = calls[index];
    if (onlyObserves(index)) {
      boolean whole = state.string >= 0 && read[state.string].length() == state.length;
      boolean fits = !call.hasResult() || (whole && read[state.string].equals(call.result()));
      return fits ? List.of(state) : List.of();
    }
    String text = Calls.text(call);
    Prefix next = call.invocation().operation().equals("put") ? prefix(text) : append(state, text);
    boolean useless = call.isPending() && next.string < 0;
    return useless || (call.hasResult() && call.result() != null) ? List.of() : List.of(next);
  }

  @Override
  public boolean onlyObserves(int index) {
    return calls[index].invocation().arguments().isEmpty();
  }

  @Override
  public boolean ignoresThreads() {
    return true;
  }
}
