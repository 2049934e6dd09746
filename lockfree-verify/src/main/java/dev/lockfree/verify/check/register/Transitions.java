package dev.lockfree.verify.check.register;

import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Invocation;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The calls on an object with few states, as tests and sets of a numbered state: a register, a
 * mutex, one element of a set, or the strings of one key. States that no call needs are all one.
 */
public final class Transitions {
  public static final int ANY = -1;

  /** The state that stands for all those that no call needs. */
  static final int OTHER = 0;

  /** What a call needs if its result is one that the operation never has. */
  private static final Object UNREACHABLE = new Object();

  final Call[] calls;

  /** The state that each call needs: a number, or {@link #ANY}. */
  final int[] from;

  /** The state that it leaves, or {@link #ANY} if it changes nothing. */
  final int[] to;

  /** The calls that need any state <em>but</em> their {@code from}: failed compare-and-sets. */
  final BitSet negated;

  final int initial;
  private final int states;

  /** Takes over the arrays, whose states are numbers below {@code named}, and renumbers them. */
  public Transitions(Call[] calls, int[] from, int[] to, BitSet negated, int initial, int named) {
    this.calls = calls;
    this.from = from;
    this.to = to;
    this.negated = negated;
    int[] number = new int[named];
    int count = OTHER + 1;
    for (int i = 0; i < calls.length; i++) {
      to[i] = to[i] == from[i] ? ANY : to[i];
      if (calls[i].isPending() && to[i] == ANY) {
        from[i] = ANY;
      } else if (from[i] != ANY && number[from[i]] == OTHER) {
        number[from[i]] = count++;
      }
    }
    for (int i = 0; i < calls.length; i++) {
      from[i] = from[i] == ANY ? ANY : number[from[i]];
      to[i] = to[i] == ANY ? ANY : number[to[i]];
    }
    this.initial = number[initial];
    states = count;
  }

  /** Translates the calls on a register, a mutex or one element of a set. */
  static Transitions of(Call[] calls, @Nullable Object initialState) {
    int[] from = Ints.filled(calls.length, ANY);
    int[] to = Ints.filled(calls.length, ANY);
    BitSet negated = new BitSet();
    Map<@Nullable Object, Integer> states = new HashMap<>();
    int initial = Calls.number(states, initialState);
    for (int i = 0; i < calls.length; i++) {
      Call call = calls[i];
      Invocation invocation = call.invocation();
      boolean known = call.hasResult();
      boolean yes = Boolean.TRUE.equals(call.result());
      boolean fits = !known || call.result() instanceof Boolean;
      switch (invocation.operation()) {
        case "read" -> {
          from[i] = known ? Calls.number(states, call.result()) : ANY;
          fits = true;
        }
        case "write" -> {
          to[i] = Calls.number(states, invocation.argument(0));
          fits = !known || call.result() == null;
        }
        case "cas" -> {
          from[i] = Calls.number(states, invocation.argument(0));
          to[i] = yes || !known ? Calls.number(states, invocation.argument(1)) : ANY;
          negated.set(i, known && !yes);
        }
        case "acquire", "release" -> {
          boolean acquire = invocation.operation().equals("acquire");
          from[i] = Calls.number(states, !acquire);
          to[i] = Calls.number(states, acquire);
          fits = !known || call.result() == null;
        }
        case "contains" -> from[i] = known ? Calls.number(states, yes) : ANY;
        default -> {
          boolean add = invocation.operation().equals("add");
          from[i] = known ? Calls.number(states, add != yes) : ANY;
          to[i] = yes || !known ? Calls.number(states, add) : ANY;
        }
      }
      if (!fits) {
        from[i] = Calls.number(states, UNREACHABLE);
        negated.clear(i);
      }
    }
    return new Transitions(calls, from, to, negated, initial, states.size());
  }

  int states() {
    return states;
  }

  boolean allows(int call, int state) {
    return from[call] == ANY || (from[call] == state) != negated.get(call);
  }

  boolean isBlindWrite(int call) {
    return from[call] == ANY && to[call] != ANY;
  }

  /**
   * The calls that can take effect between two positions. Those invoked before the first may have
   * done so already, and count as lost.
   */
  Transitions between(int start, int end) {
    Ints kept = new Ints();
    for (int i = 0; i < calls.length && calls[i].invoked() <= end; i++) {
      if (calls[i].returned() >= start) {
        kept.add(i);
      }
    }
    Call[] some = new Call[kept.size()];
    int[] needs = new int[some.length];
    int[] leaves = new int[some.length];
    BitSet failed = new BitSet();
    for (int i = 0; i < some.length; i++) {
      int call = kept.get(i);
      some[i] = calls[call].invoked() < start ? Calls.asPending(calls[call]) : calls[call];
      needs[i] = from[call];
      leaves[i] = to[call];
      failed.set(i, negated.get(call));
    }
    return new Transitions(some, needs, leaves, failed, initial, states);
  }
}
