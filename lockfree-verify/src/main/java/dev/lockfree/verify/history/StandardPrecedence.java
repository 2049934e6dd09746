package dev.lockfree.verify.history;

/** The orders that the checker recognises, and so need not ask about every pair of calls. */
enum StandardPrecedence implements Precedence {
  REAL_TIME,
  PROGRAM_ORDER,
  NONE;

  @Override
  public boolean precedes(Call first, Call second) {
    return this != NONE
        && first.returned() < second.invoked()
        && (this == REAL_TIME || first.thread() == second.thread());
  }
}
