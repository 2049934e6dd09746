package dev.lockfree.bench.structures;

import dev.lockfree.bench.harness.Trial;
import dev.lockfree.bench.structures.Contestant.Family;
import dev.lockfree.bench.structures.Contestant.Roles;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.options.TimeValue;

/** A way to load a structure. */
enum Workload {
  ONE("1-thread", "addThenRemove", 1),
  TWO("2-threads", "addThenRemove", 2),
  EIGHT("8-threads", "addThenRemove", 8),
  WORK("2-with-work", "withWork", 2),
  HAND_OVER("hand-over", "handOver", 2);

  final String id;
  private final String method;
  private final int threads;

  Workload(String id, String method, int threads) {
    this.id = id;
    this.method = method;
    this.threads = threads;
  }

  boolean isContended() {
    return this != ONE && this != HAND_OVER;
  }

  boolean suits(Contestant contestant) {
    boolean general = this != WORK && this != HAND_OVER;
    return (general || contestant.family() == Family.QUEUE)
        && (!isContended() || contestant.roles() == Roles.MPMC);
  }

  String caseName(Contestant contestant) {
    return contestant.family().id() + "/" + id + "/" + contestant.name();
  }

  Trial trial(Contestant contestant) {
    return new Trial(
        caseName(contestant),
        Throughput.class,
        method,
        options -> {
          // A heap that is touched first, so that no contestant is timed on page faults.
          options.jvmArgsAppend("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch");
          options.param("contestant", contestant.id()).threads(threads);
          if (this == EIGHT) {
            // Eight threads get their time in slices.
            options.measurementTime(TimeValue.milliseconds(600));
          }
          if (this == ONE) {
            options.addProfiler(GCProfiler.class);
          }
        });
  }
}
