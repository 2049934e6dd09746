package dev.lockfree.verify.check.proof;

import dev.lockfree.verify.check.search.Machine;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import java.util.List;

/** One key of {@code kv} whose first value is not known: only how the present value ends. */
final class SuffixMachine implements Machine<SuffixMachine.Text> {
  /** The value, or with {@code whole} false its end. */
  record Text(String known, boolean whole) {}

  private final Call[] calls;

  SuffixMachine(Call[] calls) {
    this.calls = calls;
  }

  @Override
  public Text initial() {
    return new Text("", false);
  }

  @Override
  public List<Text> after(Text state, int index) {
    Call call = calls[index];
    if (!call.invocation().arguments().isEmpty()) {
      String text = Calls.text(call);
      boolean put = call.invocation().operation().equals("put");
      return List.of(new Text(put ? text : state.known + text, put || state.whole));
    } else if (!call.hasResult()) {
      return List.of(state);
    }
    return call.result() instanceof String seen
            && (state.whole ? seen.equals(state.known) : seen.endsWith(state.known))
        ? List.of(new Text(seen, true))
        : List.of();
  }

  @Override
  public boolean ignoresThreads() {
    return true;
  }
}
