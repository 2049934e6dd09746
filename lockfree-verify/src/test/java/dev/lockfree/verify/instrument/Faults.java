package dev.lockfree.verify.instrument;

/** Each public method makes the JVM throw, at or just after an access. */
public final class Faults {
  static Faults shared;
  static Faults[] none;

  Faults next;
  Object any;
  Faults[] table;
  Faults[][] grid;
  int[] numbers = {1};
  long[] wide;
  RuntimeException failure;
  int count;

  private static Faults chain(int length) {
    Faults first = new Faults();
    first.table = new Faults[200];
    first.grid = new Faults[1][1];
    first.next = length > 1 ? chain(length - 1) : null;
    return first;
  }

  private Faults self(String text, int[] more, StringBuilder builder) {
    return this;
  }

  private int ofThis() {
    return next.next.count;
  }

  private int ofParameter(long before, Faults given) {
    return given.next.count;
  }

  private static int ofWrittenParameter(Faults given) {
    given = given.next;
    return given.next.count;
  }

  public static void readOfNull() {
    Faults local = null;
    local.count++;
  }

  public static void writeToNull() {
    Faults local = null;
    local.next = local;
  }

  public static void receiver() {
    chain(2).ofThis();
  }

  public static void parameter() {
    chain(1).ofParameter(0, chain(1));
  }

  public static void writtenParameter() {
    ofWrittenParameter(chain(2));
  }

  public static void staticField() {
    shared.count = 1;
  }

  public static void staticArray() {
    none[0] = null;
  }

  public static void call() {
    Faults local = chain(1);
    local.next.self("", local.numbers, null);
  }

  public static void afterACall() {
    chain(1).self("", null, null).next.count++;
  }

  public static void longChain() {
    Faults local = chain(7);
    local.next.next.next.next.next.next.next.count++;
  }

  public static void overLines() {
    Faults local = chain(2);
    local // One.
        .self("", null, null) // Two.
        .next // Three.
        .next // Four.
        .ofThis();
  }

  public static void cast() {
    Faults local = chain(1);
    ((Faults) local.any).count++;
  }

  public static void assignment() {
    Faults local = chain(2);
    Faults other;
    (other = local.next).next.next = other;
  }

  public static void eitherOfTwo() {
    Faults local = chain(1);
    (local.count == 0 ? local : shared).next.count++;
  }

  public static void constantIndex() {
    Faults local = chain(1);
    local.table[150].count++;
  }

  public static void variableIndex() {
    Faults local = chain(1);
    int i = 3;
    local.table[i].count++;
  }

  public static void fieldAsIndex() {
    Faults local = chain(1);
    local.table[local.count].count++;
  }

  public static void elementAsIndex() {
    Faults local = chain(1);
    local.table[local.numbers[0]].count++;
  }

  public static void computedIndex() {
    Faults local = chain(1);
    local.table[local.count + 1].count++;
  }

  public static void twoDimensions() {
    Faults local = chain(1);
    local.grid[0][0].count++;
  }

  public static void mergedArrays() throws Throwable {
    Faults local = chain(1);
    Throwable[] either = local.count == 0 ? new Error[1] : new RuntimeException[1];
    throw either[0];
  }

  public static void length() {
    Faults local = chain(1);
    local.count = local.wide.length;
  }

  public static void loadFromNull() {
    Faults local = chain(1);
    local.wide[0]++;
  }

  public static void storeToNull() {
    Faults local = chain(1);
    local.wide[0] = 1;
  }

  public static void throwNull() {
    throw chain(1).failure;
  }

  public static void loadBeyondTheEnd() {
    chain(1).table[200].count++;
  }

  public static void storeBeforeTheStart() {
    chain(1).numbers[-1] = 1;
  }

  public static void storeOfAnotherType() {
    Object[] table = chain(1).table;
    table[0] = "";
  }

  public static void caught() {
    Faults local = chain(1);
    try {
      local.table[0].count++;
    } catch (NullPointerException | IllegalStateException e) {
      throw new IllegalArgumentException(e.getMessage().replace('.', '/'));
    }
  }
}
