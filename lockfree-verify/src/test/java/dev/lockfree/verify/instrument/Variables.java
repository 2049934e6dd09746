package dev.lockfree.verify.instrument;

/** Reads or writes a variable of each kind. Every value is odd, and every string is "real". */
public final class Variables {
  static int shared;
  static String sharedText;

  boolean flag = true;
  byte small = -3;
  char letter = '\uffff';
  long wide = Long.MIN_VALUE + 1;
  float single = Float.MIN_VALUE;
  double real = Double.MIN_VALUE;
  String text = "real";
  String[] texts = {"real"};
  short[] shorts = {-5};

  public static Object[] all() {
    shared = 7;
    sharedText = "real";
    Variables own = new Variables();
    return new Object[] {
      shared,
      sharedText,
      own.flag,
      own.small,
      own.letter,
      own.wide,
      own.single,
      own.real,
      own.text,
      own.texts[0],
      own.shorts[0]
    };
  }
}
