package dev.lockfree.bench.tools;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes large histories whose verdict is known: an atomic object under a random scheduler. */
final class Histories {
  private static final int REGISTER_VALUES = 5;

  private final String model;
  private final Writer out;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Deque<Long> contents = new ArrayDeque<>();
  private String register = "nil";

  private static final class Open {
    String operation = "";
    String argument = "nil";
    String type = "";
    String result = "nil";
    boolean lost;
  }

  private Histories(String model, Writer out) {
    this.model = model;
    this.out = out;
  }

  /** With {@code fault}, one violation is planted in the middle. */
  static void write(Path file, String model, int calls, double lost, boolean fault)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      new Histories(model, out).simulate(calls, model.equals("cas-register") ? 5 : 8, lost, fault);
    }
  }

  private void simulate(int calls, int processes, double lost, boolean fault) throws IOException {
    @Nullable Open[] running = new Open[processes];
    int[] ids = IntStream.range(0, processes).toArray();
    for (int begun = 0, ended = 0; ended < calls; ) {
      int slot = random.nextInt(processes);
      Open call = running[slot];
      if (call == null && begun < calls) {
        if (fault && begun == calls / 2) {
          plantFault();
        }
        call = choose(++begun);
        call.lost = !call.operation.equals("read") && random.nextDouble() < lost;
        running[slot] = call;
        event(ids[slot], "invoke", call.operation, call.argument);
      } else if (call != null && call.type.isEmpty()) {
        call.type = "info";
        if (!call.lost || random.nextBoolean()) {
          apply(call);
        }
      } else if (call != null) {
        event(
            ids[slot],
            call.lost ? "info" : call.type,
            call.operation,
            call.lost ? call.argument : call.result);
        ids[slot] += call.lost ? processes : 0;
        running[slot] = null;
        ended++;
      }
    }
  }

  private String operation(boolean adding) {
    return model.equals("queue") ? (adding ? "enqueue" : "dequeue") : adding ? "push" : "pop";
  }

  private Open choose(long serial) {
    Open call = new Open();
    if (model.equals("cas-register")) {
      int kind = random.nextInt(3);
      int value = random.nextInt(REGISTER_VALUES);
      call.operation = List.of("read", "write", "cas").get(kind);
      call.argument =
          List.of("nil", "" + value, "[" + random.nextInt(REGISTER_VALUES) + " " + value + "]")
              .get(kind);
    } else {
      boolean adding = random.nextBoolean();
      call.operation = operation(adding);
      call.argument = adding ? Long.toString(serial) : "nil";
    }
    return call;
  }

  private void apply(Open call) {
    call.type = "ok";
    call.result = call.argument;
    switch (call.operation) {
      case "read" -> call.result = register;
      case "write" -> register = call.argument;
      case "cas" -> {
        boolean matches = call.argument.startsWith("[" + register + " ");
        register = matches ? call.argument.substring(3, 4) : register;
        call.type = matches ? "ok" : "fail";
      }
      case "dequeue" -> call.result = Objects.toString(contents.pollFirst(), "nil");
      case "pop" -> call.result = Objects.toString(contents.pollLast(), "nil");
      default -> contents.add(Long.valueOf(call.argument));
    }
  }

  /**
   * One more process reads a value that it overwrote, or gets two of its own in the wrong order.
   */
  private void plantFault() throws IOException {
    List<String> calls =
        model.equals("cas-register")
            ? List.of("write 9", "write 0", "read 9")
            : List.of(
                operation(true) + " -1",
                operation(true) + " -2",
                operation(false) + (model.equals("queue") ? " -2" : " -1"),
                operation(false) + (model.equals("queue") ? " -1" : " -2"));
    for (String call : calls) {
      String operation = call.substring(0, call.indexOf(' '));
      for (String type : List.of("invoke", "ok")) {
        event(Integer.MAX_VALUE, type, operation, call.substring(operation.length() + 1));
      }
    }
  }

  private void event(int process, String type, String operation, String value) throws IOException {
    out.write(
        "{:process "
            + process
            + ", :type :"
            + type
            + ", :f :"
            + operation
            + ", :value "
            + value
            + "}\n");
  }
}
