package dev.lockfree.verify.explore;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Ordinary Java that carries out a litmus program, with a few more steps than those files use. */
final class Interpreter {
  private static final VarHandle INTS = MethodHandles.arrayElementVarHandle(int[].class);
  private static final String NAMES = "abcdefghijklmnopqrstuvwxyz";

  private final String[] threads;
  private final int[] variables = new int[NAMES.length()];
  private final String[] seen;
  private final Object[] monitors = {new Object(), new Object()};

  Interpreter(String[] threads) {
    this.threads = threads.clone();
    this.seen = new String[threads.length];
  }

  void act(int thread) {
    seen[thread] = run(threads[thread] + ";");
  }

  /** Works on strings alone, so that the only steps are the program's. */
  private String run(String program) {
    String results = "";
    for (String rest = program; !rest.isEmpty(); ) {
      String step = rest.substring(0, rest.indexOf(';')).strip();
      rest = rest.substring(rest.indexOf(';') + 1);
      if (step.startsWith("lock")) {
        synchronized (monitors[step.charAt(5) - '0']) {
          return results + run(rest);
        }
      } else if (step.startsWith("skip")) {
        rest = results.endsWith("0,") ? rest.substring(rest.indexOf(';') + 1) : rest;
      } else {
        results += step(step);
      }
    }
    return results;
  }

  private String step(String step) {
    String mode = step.substring(step.lastIndexOf(' ') + 1);
    int x = NAMES.indexOf(step.charAt(step.indexOf(' ') + 1));
    String digits = step.replaceAll("\\D", "");
    int value = digits.isEmpty() ? 0 : Integer.parseInt(digits);
    switch (step.substring(0, step.indexOf(' ')) + (digits.equals(mode) ? "" : " " + mode)) {
      case "write opaque" -> INTS.setOpaque(variables, x, value);
      case "write release" -> INTS.setRelease(variables, x, value);
      case "write volatile" -> INTS.setVolatile(variables, x, value);
      case "fence acquire" -> VarHandle.acquireFence();
      case "fence release" -> VarHandle.releaseFence();
      case "fence full" -> VarHandle.fullFence();
      case "await" -> {
        while ((int) INTS.getVolatile(variables, x) != value) {
          Thread.onSpinWait();
        }
      }
      default -> {
        return read(step.substring(0, step.indexOf(' ')), mode, x, value) + ",";
      }
    }
    return "";
  }

  private int read(String kind, String mode, int x, int value) {
    return switch (kind.equals("read") ? mode : kind) {
      case "opaque" -> (int) INTS.getOpaque(variables, x);
      case "acquire" -> (int) INTS.getAcquire(variables, x);
      case "volatile" -> (int) INTS.getVolatile(variables, x);
      case "swap" -> (int) INTS.getAndSet(variables, x, value);
      case "cas" -> (int) INTS.compareAndExchange(variables, x, value - 1, value);
      default -> throw new IllegalArgumentException(kind);
    };
  }

  @Override
  public String toString() {
    String outcome = String.join("", seen);
    String all = String.join(";", threads) + ";";
    for (int x = 0; x < NAMES.length(); x++) {
      outcome += all.contains(" " + NAMES.charAt(x) + " ") ? variables[x] + "," : "";
    }
    return outcome.replaceFirst(",$", "");
  }
}
