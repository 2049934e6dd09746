package dev.lockfree.verify.catalog;

import dev.lockfree.verify.Operation;
import dev.lockfree.verify.Values;

/** Broken, with no data race: each step is synchronized, but a transfer is two of them. */
public final class RacyBank {
  private final int[] balances = {3, 3};

  @Operation
  public boolean transfer(@Values({"0", "1"}) int from) {
    if (!withdraw(from)) {
      return false;
    }
    deposit(1 - from);
    return true;
  }

  @Operation
  public synchronized int total() {
    return balances[0] + balances[1];
  }

  private synchronized boolean withdraw(int account) {
    return balances[account] > 0 && balances[account]-- > 0;
  }

  private synchronized void deposit(int account) {
    balances[account]++;
  }
}
