package dev.lockfree.verify.check.register;

import static dev.lockfree.verify.check.register.OpenCalls.NONE;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.sweep.Configuration;
import dev.lockfree.verify.check.sweep.Counts;
import dev.lockfree.verify.check.sweep.Lane;
import dev.lockfree.verify.check.sweep.Layer;
import dev.lockfree.verify.check.sweep.Pools;
import dev.lockfree.verify.check.sweep.Sweep;
import dev.lockfree.verify.check.sweep.Trail;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a register's history, one return a step.
 *
 * <p>Calls take effect just in time (Lowe): only when one that is still waiting returns. A read is
 * met as soon as the state suits it. A write and the reads that see it are not ordered against
 * other writes until one of them returns: then they go either now, or <em>hidden</em> just before
 * the last write. Lost calls are used only on a route to a state that a waiting call needs.
 */
final class RegisterSweep implements Sweep<RegisterSweep.State> {
  /** Below this width, lost swaps are not spent on a read before it returns. */
  private static final int WIDTH_FOR_EARLY_READS = 32;

  /** Lost swaps that lead from a state to a wanted one. */
  private record Route(int state, int pool, @Nullable Route rest) {
    boolean visits(int other) {
      return state == other || (rest != null && rest.visits(other));
    }
  }

  /** One way in which the sweep may have got to the present. */
  final class State extends Configuration<State> {
    final int state;
    final int[] waiting;

    /** The position of the last write. Calls invoked by then can still be put just before it. */
    final int written;

    final @Nullable Trail trail;

    State(int state, int[] waiting, int written, Counts used, int cost, @Nullable Trail trail) {
      super(used, cost);
      this.state = state;
      this.waiting = waiting;
      this.written = written;
      this.trail = trail;
    }

    State with(int[] others) {
      return new State(state, others, written, used, cost, trail);
    }

    @Override
    protected int group() {
      int hash = state;
      for (int call : waiting) {
        hash = open.isSwap(call) ? hash * 92_821 + call + 1 : hash;
      }
      return hash;
    }

    @Override
    protected int shape() {
      return state * 92_821 + Arrays.hashCode(waiting);
    }

    /** A read that waits is a debt. A write that waits is an asset, as it can still be hidden. */
    @Override
    protected boolean covers(State other) {
      if (state != other.state || written < other.written) {
        return false;
      }
      int[] theirs = other.waiting;
      for (int i = 0, j = 0; i < waiting.length || j < theirs.length; ) {
        int mine = i < waiting.length ? waiting[i] : Integer.MAX_VALUE;
        int their = j < theirs.length ? theirs[j] : Integer.MAX_VALUE;
        if (mine < their ? !open.isWrite(mine) : their < mine && !open.isRead(their)) {
          return false;
        }
        i += mine <= their ? 1 : 0;
        j += their <= mine ? 1 : 0;
      }
      return true;
    }

    @Override
    protected int penalty() {
      int penalty = 0;
      for (int call : waiting) {
        boolean hideable = open.lane.invoked(call) <= written;
        penalty +=
            open.isSwap(call) ? 4 : open.isRead(call) ? (hideable ? 1 : 2) : hideable ? -2 : -1;
      }
      return penalty;
    }
  }

  final OpenCalls open;
  private final Transitions transitions;
  private final LostUpdates lost;
  private final boolean fromAnyState;
  private final Budget budget;
  private final List<Route> routes = new ArrayList<>();
  private final int[] routedAt;
  private int routings;

  // The step in progress.
  private Layer<State> unfinished;
  private Layer<State> next;
  private int returning;
  private int now;

  RegisterSweep(Transitions transitions, boolean fromAnyState, Budget budget) {
    this.transitions = transitions;
    this.fromAnyState = fromAnyState;
    this.budget = budget;
    open = new OpenCalls(transitions);
    lost = new LostUpdates(transitions);
    routedAt = new int[transitions.states()];
    unfinished = new Layer<>(false, budget);
    next = unfinished;
    budget.spend(4L * transitions.calls.length);
  }

  @Override
  public int steps() {
    return open.lane.size();
  }

  @Override
  public List<State> start() {
    List<State> start = new ArrayList<>();
    Counts unused = lost.pools.unused();
    for (int state = 0; state < transitions.states(); state++) {
      if (fromAnyState || state == transitions.initial) {
        start.add(new State(state, Lane.NOBODY, -1, unused, 0, null));
      }
    }
    return start;
  }

  @Override
  public void advance(List<State> layer, int step, Layer<State> into) {
    if (unfinished.isRelaxed() != into.isRelaxed()) {
      unfinished = new Layer<>(into.isRelaxed(), budget);
    }
    unfinished.reset(into.width());
    next = into;
    returning = step;
    now = open.lane.returned(step);
    for (int i = 0; i < layer.size(); i++) {
      State each = layer.get(i);
      reach(each.with(open.after(open.lane.admit(each.waiting, step), NONE, each.state, now)));
    }
    for (int i = 0; i < unfinished.size(); i++) {
      State each = unfinished.get(i);
      if (i > 3L * into.width() + each.waiting.length) {
        into.truncate();
        break;
      }
      if (!each.isDropped()) {
        expand(each);
      }
    }
  }

  private void reach(State reached) {
    budget.spend(reached.waiting.length / 4);
    boolean waits = reached.waiting.length > 0 && reached.waiting[0] == returning;
    (waits ? unfinished : next).add(reached);
  }

  private void expand(State from) {
    if (open.isWrite(returning)) {
      hide(from, open.to[returning]);
      reach(apply(from, 0));
    }
    for (int place = 0; place < from.waiting.length; place++) {
      int call = from.waiting[place];
      boolean early = place > 0 && open.isRead(call);
      if (open.isWrite(call)
          || (early && lost.pools.isEmpty())
          || !open.isFirstOfItsKind(from.waiting, place)) {
        continue;
      }
      int low = open.negated[call] ? 0 : open.from[call];
      int high = open.negated[call] ? transitions.states() - 1 : low;
      for (int state = low; state <= high; state++) {
        if (open.negated[call] && state == open.from[call]) {
          continue;
        }
        if (place == 0 && open.isRead(call)) {
          hide(from, state);
        }
        if (!early || lost.firstSwap[state] != Pools.NONE) {
          route(from, state, call);
        }
      }
    }
  }

  /** Puts a write of a state, and the reads that can see it, just before the last write. */
  private void hide(State from, int state) {
    if (open.lane.invoked(returning) <= from.written) {
      State hidden = write(from, state, true);
      if (hidden != null) {
        reach(hidden);
      }
    }
  }

  /** Tries the ways to a state that a call needs, those with the fewest lost swaps first. */
  private void route(State from, int wanted, int call) {
    boolean early = call != returning && open.isRead(call);
    if (early && next.width() < WIDTH_FOR_EARLY_READS) {
      next.truncate();
      return;
    }
    routes.clear();
    routes.add(new Route(wanted, Pools.NONE, null));
    routedAt[wanted] = ++routings;
    int room = 1 + next.width() / 4;
    int found = 0;
    for (int i = 0; i < routes.size(); i++) {
      if (found >= room) {
        next.truncate();
        return;
      }
      Route route = routes.get(i);
      if (route.rest != null || !early) {
        found += route.state == from.state ? follow(from, route, call) : 0;
        found += follow(write(from, route.state, false), route, call);
      }
      extend(route, from.used, routes.size() < room);
    }
  }

  /** Where there is no room for every route, or lost swaps are free, one from each state does. */
  private void extend(Route route, Counts used, boolean everyRoute) {
    for (int pool = lost.firstSwap[route.state]; pool >= 0; pool = lost.nextSwap.get(pool)) {
      budget.step();
      int source = lost.from.get(pool);
      if (lost.pools.next(used, pool, now) == Pools.NONE) {
        continue;
      }
      if (routedAt[source] != routings) {
        routedAt[source] = routings;
        routes.add(new Route(source, pool, route));
      } else if (!next.isRelaxed() && !route.visits(source)) {
        if (everyRoute) {
          routes.add(new Route(source, pool, route));
        } else {
          next.truncate();
        }
      }
    }
  }

  /** Applies a route's swaps and then the call, if it is one. Returns how many ways that was. */
  private int follow(@Nullable State start, Route route, int call) {
    if (start == null) {
      return 0;
    }
    State at = start;
    for (Route hop = route; hop.rest != null; hop = hop.rest) {
      at = applyLost(at, hop.pool, false);
    }
    if (open.isSwap(call)) {
      at = apply(at, Arrays.binarySearch(at.waiting, call));
    }
    reach(at);
    return 1;
  }

  /** Applies the most urgent write of a state, or else a lost one. Null if there is neither. */
  private @Nullable State write(State from, int state, boolean hidden) {
    int position = hidden ? from.written : now;
    int place = open.firstWrite(from.waiting, state, position);
    if (place != NONE) {
      int call = open.lane.index(from.waiting[place]);
      return moved(from, call, place, hidden, from.used, 0);
    }
    int pool = lost.writes[state];
    return pool == Pools.NONE || lost.pools.next(from.used, pool, position) == Pools.NONE
        ? null
        : applyLost(from, pool, hidden);
  }

  private State apply(State from, int place) {
    return moved(from, open.lane.index(from.waiting[place]), place, false, from.used, 0);
  }

  /** A write can stand in for many swaps, and so costs more. */
  private State applyLost(State from, int pool, boolean hidden) {
    int call = lost.pools.next(from.used, pool, now);
    boolean write = transitions.isBlindWrite(call);
    if (next.isRelaxed() && !write) {
      return moved(from, call, NONE, false, from.used, 0);
    }
    int price = (write ? 3 : 1) * lost.pools.price(from.used, pool, now);
    return moved(from, call, NONE, hidden, from.used.plus(pool, 1), price);
  }

  /** The trail gets the call's index, or its complement for a hidden write. */
  private State moved(State from, int call, int place, boolean hidden, Counts used, int price) {
    int state = transitions.to[call];
    return new State(
        hidden ? from.state : state,
        open.after(from.waiting, place, state, hidden ? from.written : now),
        hidden || !transitions.isBlindWrite(call) ? from.written : now,
        used,
        from.cost + price,
        new Trail(hidden ? ~call : call, hidden ? from.written : now, from.trail));
  }
}
