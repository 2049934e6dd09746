package dev.lockfree.bench.structures;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.Control;

/** The JMH workloads. Only calls that moved an element are counted. */
@State(Scope.Benchmark)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class Throughput {
  private static final int WORK_TOKENS = 50;
  private static final int BATCH = 1024;

  @Param("queue/SegmentQueue")
  public String contestant;

  private Port port;

  /** Batches consumed, on a line of its own. It keeps an unbounded queue from filling the heap. */
  private final AtomicLongArray consumed = new AtomicLongArray(32);

  /** One side's progress. */
  @State(Scope.Thread)
  public static class Side {
    long batches;
  }

  @Setup
  public void make() {
    port = Contestant.withId(contestant).make();
  }

  @Benchmark
  @OperationsPerInvocation(2)
  public Object addThenRemove() {
    port.put();
    return port.take();
  }

  @Benchmark
  @OperationsPerInvocation(2)
  public Object withWork() {
    port.put();
    Blackhole.consumeCPU(WORK_TOKENS);
    Object element = port.take();
    Blackhole.consumeCPU(WORK_TOKENS);
    return element;
  }

  @Benchmark
  @Group("handOver")
  @OperationsPerInvocation(BATCH)
  public void produce(Side side, Control control) {
    while (side.batches - consumed.get(16) >= Contestant.CAPACITY / BATCH) {
      if (control.stopMeasurement) {
        return;
      }
      Thread.onSpinWait();
    }
    Port target = port;
    for (int i = 0; i < BATCH; i++) {
      target.put();
    }
    side.batches++;
  }

  @Benchmark
  @Group("handOver")
  @OperationsPerInvocation(BATCH)
  public void consume(Side side, Control control, Blackhole sink) {
    Port source = port;
    // A batch that has begun is always finished, so only its first element can fail to come.
    Object first;
    while ((first = source.remove()) == null) {
      if (control.stopMeasurement) {
        return;
      }
      Thread.onSpinWait();
    }
    sink.consume(first);
    for (int i = 1; i < BATCH; i++) {
      sink.consume(source.take());
    }
    consumed.lazySet(16, ++side.batches);
  }
}
