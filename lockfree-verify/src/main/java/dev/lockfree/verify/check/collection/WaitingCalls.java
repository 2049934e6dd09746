package dev.lockfree.verify.check.collection;

import dev.lockfree.verify.check.sweep.Lane;

/** Looks through the completed calls of a collection that wait in one {@link Lane}. */
public final class WaitingCalls {
  public static final int NONE = -1;

  /** What a call does with its value. An empty result counts as a peek. */
  public enum Action {
    ADD,
    REMOVE,
    PEEK
  }

  public final Lane lane;
  public final int[] value;
  public final Action[] action;

  public WaitingCalls(Operations operations) {
    lane = new Lane(operations.calls, call -> true);
    value = new int[lane.size()];
    action = new Action[lane.size()];
    for (int call = 0; call < value.length; call++) {
      int index = lane.index(call);
      value[call] = operations.value[index];
      action[call] =
          operations.isAdd(index)
              ? Action.ADD
              : operations.removes(index) ? Action.REMOVE : Action.PEEK;
    }
  }

  /** Returns the place of the most urgent call that does this, or {@link #NONE}. */
  public int first(int[] waiting, Action wanted, int element) {
    for (int place = 0; place < waiting.length; place++) {
      if (value[waiting[place]] == element && action[waiting[place]] == wanted) {
        return place;
      }
    }
    return NONE;
  }

  /** Whether no more urgent call does the same as the one at a place. */
  public boolean isFirstOfItsKind(int[] waiting, int place) {
    return first(waiting, action[waiting[place]], value[waiting[place]]) == place;
  }

  public static boolean isWaiting(int[] waiting, int returning) {
    return waiting.length > 0 && waiting[0] == returning;
  }
}
