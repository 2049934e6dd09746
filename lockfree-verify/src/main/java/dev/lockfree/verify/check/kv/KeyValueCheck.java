package dev.lockfree.verify.check.kv;

import static dev.lockfree.verify.check.register.Transitions.ANY;
import static dev.lockfree.verify.check.support.Pieces.NONE;

import dev.lockfree.verify.check.register.RegisterCheck;
import dev.lockfree.verify.check.register.Transitions;
import dev.lockfree.verify.check.search.Search;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.check.support.Pieces;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Precedence;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Decides one key of {@code kv} as a register, by what its gets reveal.
 *
 * <p>Each string that was read is cut into a put and the appends after it. An append that was seen
 * is then a compare-and-set from the string before it. One that was not is a write of a string that
 * nobody reads, so no order among those is ever tried. Where a string can be cut in two ways, or a
 * piece that was seen is appended by several calls, a {@link PrefixMachine} is searched instead.
 */
public final class KeyValueCheck {
  private static final int AMBIGUOUS = -2;

  // States: these two, then one for each string that is put, then one for each that is appended.
  private static final int UNREAD = 0;
  private static final int UNWRITTEN = 1;
  private static final int FIRST_PUT = 2;

  private final Call[] calls;
  private final Budget budget;
  private final Pieces puts = new Pieces();
  private final Pieces appends = new Pieces();
  private final BitSet repeated = new BitSet();

  /** The number of each update's argument among the puts or the appends. */
  private final int[] argument;

  /** For each appended piece, the state that it was seen to follow. */
  private final int[] follows;

  private final Map<String, Integer> states = new HashMap<>();
  private boolean seenTwice;

  private KeyValueCheck(Call[] calls, String initial, Budget budget) {
    this.calls = calls;
    this.budget = budget;
    puts.add(initial);
    argument = Ints.filled(calls.length, NONE);
    for (int i = 0; i < calls.length; i++) {
      String operation = calls[i].invocation().operation();
      if (operation.equals("put")) {
        argument[i] = puts.add(Calls.text(calls[i]));
      } else if (operation.equals("append") && !Calls.text(calls[i]).isEmpty()) {
        int known = appends.size();
        argument[i] = appends.add(Calls.text(calls[i]));
        repeated.set(argument[i], argument[i] < known);
      }
    }
    follows = Ints.filled(appends.size(), NONE);
    budget.spend(4L * calls.length);
  }

  public static Answer decide(Call[] calls, String initial, Budget budget) {
    String[] read =
        Stream.of(calls)
            .map(Call::result)
            .filter(String.class::isInstance)
            .distinct()
            .sorted()
            .toArray(String[]::new);
    KeyValueCheck check = new KeyValueCheck(calls, initial, budget);
    if (!check.cutAll(read)) {
      PrefixMachine machine = new PrefixMachine(calls, initial, read);
      return Search.decide(calls, machine, Precedence.REAL_TIME, budget);
    }
    return check.seenTwice ? Answer.NO : RegisterCheck.decide(check.transitions(), false, budget);
  }

  /** Finds the state of each sorted string, or returns false if the pieces do not tell it. */
  private boolean cutAll(String[] read) {
    String longer = "";
    int[] stateAt = {NONE};
    for (int i = read.length - 1; i >= 0 && !seenTwice; i--) {
      String text = read[i];
      budget.spend(1 + text.length() / 64);
      if (!longer.startsWith(text) || stateAt[text.length()] == NONE) {
        longer = text;
        stateAt = cut(text);
      }
      if (stateAt[text.length()] == AMBIGUOUS) {
        return false;
      }
      states.put(text, stateAt[text.length()] == NONE ? UNWRITTEN : stateAt[text.length()]);
    }
    return true;
  }

  /** Returns the state at each offset where a piece ends, if the text has just one cut. */
  private int[] cut(String text) {
    budget.spend(1 + text.length() / 2);
    int[] reached = lastPieces(text);
    int[] stateAt = Ints.filled(reached.length, NONE);
    int end = text.length();
    for (int state = reached[end]; state != NONE; state = reached[end]) {
      int piece = state - FIRST_PUT - puts.size();
      if (state == AMBIGUOUS || (piece >= 0 && repeated.get(piece))) {
        stateAt[text.length()] = AMBIGUOUS;
        break;
      }
      stateAt[end] = state;
      if (piece < 0) {
        break;
      }
      end -= appends.length(piece);
      seenTwice |= follows[piece] != NONE && follows[piece] != reached[end];
      follows[piece] = reached[end];
    }
    return stateAt;
  }

  /** For each prefix: the state of its last piece, or that it has no cut, or several. */
  private int[] lastPieces(String text) {
    int[] reached = Ints.filled(text.length() + 1, NONE);
    Ints found = new Ints();
    puts.findAt(text, 0, found);
    for (int i = 0; i < found.size(); i++) {
      reached[puts.length(found.get(i))] = FIRST_PUT + found.get(i);
    }
    for (int offset = 0; offset < text.length(); offset++) {
      if (reached[offset] != NONE) {
        appends.findAt(text, offset, found);
        for (int i = 0; i < found.size(); i++) {
          int end = offset + appends.length(found.get(i));
          boolean only = reached[end] == NONE && reached[offset] != AMBIGUOUS;
          reached[end] = only ? afterAppend(found.get(i)) : AMBIGUOUS;
        }
      }
    }
    return reached;
  }

  private int afterAppend(int piece) {
    return FIRST_PUT + puts.size() + piece;
  }

  private Transitions transitions() {
    int[] from = Ints.filled(calls.length, ANY);
    int[] to = Ints.filled(calls.length, ANY);
    for (int i = 0; i < calls.length; i++) {
      Call call = calls[i];
      String operation = call.invocation().operation();
      if (call.hasResult() && operation.equals("get")) {
        from[i] = states.getOrDefault(call.result(), UNWRITTEN);
      } else if (call.hasResult() && call.result() != null) {
        from[i] = UNWRITTEN;
      } else if (operation.equals("put")) {
        to[i] = FIRST_PUT + argument[i];
      } else if (argument[i] != NONE) {
        boolean seen = follows[argument[i]] != NONE;
        from[i] = seen ? follows[argument[i]] : ANY;
        to[i] = seen ? afterAppend(argument[i]) : UNREAD;
      }
    }
    return new Transitions(calls, from, to, new BitSet(), FIRST_PUT, afterAppend(appends.size()));
  }
}
