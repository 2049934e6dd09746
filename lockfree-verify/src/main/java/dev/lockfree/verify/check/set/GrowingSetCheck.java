package dev.lockfree.verify.check.set;

import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides a set that is read whole and from which nothing is removed, in linear time and a sort.
 *
 * <p>The reads must form a chain, which gives their order, and each element goes in between the
 * last read that lacks it and the first that has it. That leaves no choice that matters, so every
 * call takes effect as early as it can, and the history passes if none has returned by then.
 */
final class GrowingSetCheck {
  private static final int NONE = -1;
  private static final int MOST_GUESSES = 3;

  private static final class Element {
    boolean present;

    /** The add that puts it in. */
    int add = NONE;

    /** It goes in no earlier than this position, and once it is present, at it. */
    int position;

    /** Whether some call needs it to go in, though no read may have it. */
    boolean needed;
  }

  private final Call[] calls;
  private final Set<?> initial;
  private final Budget budget;
  private final Map<@Nullable Object, Element> elements = new HashMap<>();
  private final Ints reads = new Ints();

  /** The calls that come after their element went in. */
  private final Ints followers = new Ints();

  /** The calls placed, in an order that settles ties between their positions. */
  private final Ints placed = new Ints();

  private final int[] position;
  private boolean legal = true;

  /** The earliest position at which a call was found not to fit, or the end of the history. */
  private int misfit = Call.NEVER;

  private GrowingSetCheck(Call[] calls, Set<?> initial, Budget budget) {
    this.calls = calls;
    this.initial = initial;
    this.budget = budget;
    position = new int[calls.length];
  }

  static boolean suits(Call[] calls) {
    boolean read = false;
    for (Call call : calls) {
      if (call.invocation().operation().equals("remove")) {
        return false;
      }
      read |= call.invocation().arguments().isEmpty();
    }
    return read;
  }

  static Answer decide(Call[] calls, Set<?> initial, Budget budget) {
    GrowingSetCheck check = new GrowingSetCheck(calls, initial, budget);
    return check.holds() ? Answer.yes(check::order) : Answer.no(check::passesBefore);
  }

  private List<Call> order() {
    return Calls.select(calls, Ints.sortedBy(placed.toArray(), i -> position[i]));
  }

  /** The first fault is seldom before the misfit, and one more check shows whether it is. */
  private int passesBefore() {
    int before = misfit;
    for (int tries = 0; tries < MOST_GUESSES && before != Call.NEVER; tries++) {
      Call[] prefix = Calls.toArray(History.of(List.of(calls)).prefix(before - 1).calls());
      GrowingSetCheck check = new GrowingSetCheck(prefix, initial, budget);
      if (check.holds()) {
        return before;
      }
      before = check.misfit;
    }
    return Integer.MIN_VALUE;
  }

  private void require(boolean fits, int at) {
    legal &= fits;
    misfit = fits ? misfit : Math.min(misfit, at);
  }

  private boolean holds() {
    initial.forEach(element -> element(element).present = true);
    for (int call = 0; call < calls.length; call++) {
      classify(call);
    }
    budget.spend(4L * calls.length);
    int lastRead = legal ? placeReads() : 0;
    for (Element element : elements.values()) {
      if (element.needed && !element.present) {
        insert(element, lastRead);
      }
    }
    for (int call : followers.toArray()) {
      Element element = element(calls[call].invocation().argument(0));
      if (call != element.add && !calls[call].isPending()) {
        place(call, element.position);
      }
    }
    return legal;
  }

  private Element element(@Nullable Object value) {
    return elements.computeIfAbsent(value, unused -> new Element());
  }

  private void classify(int index) {
    Call call = calls[index];
    boolean add = call.invocation().operation().equals("add");
    if (!add && !call.hasResult()) {
      if (!call.isPending()) {
        place(index, 0);
      }
    } else if (call.invocation().arguments().isEmpty()) {
      legal &= call.result() instanceof Set;
      reads.add(index);
    } else {
      legal &= !call.hasResult() || call.result() instanceof Boolean;
      classify(index, add, element(call.invocation().argument(0)));
    }
  }

  private void classify(int index, boolean add, Element element) {
    Call call = calls[index];
    boolean yes = Boolean.TRUE.equals(call.result());
    if (!add && !yes) {
      legal &= !element.present;
      element.position = Math.max(element.position, call.invoked());
      place(index, 0);
      return;
    }
    if (add && yes) {
      legal &= !element.present && (element.add == NONE || !calls[element.add].hasResult());
      element.add = index;
    } else if (add && !call.hasResult() && element.add == NONE && !element.present) {
      element.add = index;
    }
    element.needed |= !call.isPending();
    followers.add(index);
  }

  /** Returns the position of the last read. */
  private int placeReads() {
    int size = initial.size();
    int grown = 0; // When the set got its present contents.
    int last = 0;
    for (int read : Ints.sortedBy(reads.toArray(), call -> seenBy(call).size())) {
      Set<?> seen = seenBy(read);
      budget.spend(seen.size());
      for (Object value : seen) {
        Element element = element(value);
        if (!element.present) {
          insert(element, last);
          grown = Math.max(grown, element.position);
          size++;
          require(element.add != NONE, calls[read].invoked());
        }
      }
      require(size == seen.size(), Math.max(last, calls[read].invoked()));
      last = Math.max(last, place(read, grown));
      if (!legal) {
        break;
      }
    }
    return last;
  }

  private Set<?> seenBy(int read) {
    return calls[read].result() instanceof Set<?> seen ? seen : Set.of();
  }

  private void insert(Element element, int earliest) {
    element.present = true;
    legal &= element.add != NONE;
    if (element.add != NONE) {
      element.position = place(element.add, Math.max(earliest, element.position));
    }
  }

  private int place(int call, int earliest) {
    position[call] = Math.max(earliest, calls[call].invoked());
    require(position[call] <= calls[call].returned(), position[call]);
    placed.add(call);
    return position[call];
  }
}
