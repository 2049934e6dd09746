package dev.lockfree.bench.harness;

import java.util.function.Consumer;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;

/**
 * One JMH benchmark with one value for each parameter.
 *
 * @param method the benchmark method, or the name of its group
 * @param options sets parameters and threads; it is applied after the preset, so it may override it
 */
public record Trial(
    String name, Class<?> benchmark, String method, Consumer<ChainedOptionsBuilder> options) {}
