package dev.lockfree.verify.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;

/**
 * A file that stops being read once it is plain that its calls will not fit in the heap.
 *
 * <p>It measures what one stretch of the file adds to the live heap, and reckons the same for the
 * rest, or less if samples of the rest hold fewer completions. Where completions cannot be counted,
 * as in gzip, there is no forecast. Checking needs room too, which is left out, so a forecast errs
 * on the low side.
 */
final class HeapForecast extends FilterInputStream {
  private static final double MARGIN = 1.2;

  /** Checking transactions takes about as much room again as holding them. */
  private static final double TIGHT = 0.5;

  private static final long LEAST_STRETCH = 1 << 20;
  private static final long MOST_STRETCH = 64 << 20;
  private static final int SAMPLES = 64;
  private static final int SAMPLE_BYTES = 1 << 14;
  private static final int LEAST_COMPLETIONS = 200;

  /** The calls would take more than the heap. */
  static final class TooLargeException extends IOException {
    final long needed;

    TooLargeException(long needed) {
      this.needed = needed;
    }
  }

  private final Path file;
  private final long size;
  private final long heap;
  private final LongSupplier inUse;
  private final LongSupplier live;
  private final LongConsumer ifTight;
  private long position;
  private long nextLook;
  private long start;
  private long liveAtStart = -1;

  /**
   * Opens a file.
   *
   * @param inUse gives the bytes in the heap, garbage included, at no cost
   * @param live gives the live bytes, or -1 if it cannot
   * @param ifTight takes the bytes that the calls will need, if they may fit but leave little room
   */
  HeapForecast(Path file, long heap, LongSupplier inUse, LongSupplier live, LongConsumer ifTight)
      throws IOException {
    super(Files.newInputStream(file));
    this.file = file;
    this.size = file.toFile().length(); // It is 0 for a pipe.
    this.heap = heap;
    this.inUse = inUse;
    this.live = live;
    this.ifTight = ifTight;
    this.nextLook = Math.max(LEAST_STRETCH, Math.min(MOST_STRETCH, heap / 64));
  }

  static InputStream open(Path file, LongConsumer ifTight) throws IOException {
    return file.toFile().length() < 2 * LEAST_STRETCH
        ? Files.newInputStream(file)
        : new HeapForecast(
            file, Runtime.getRuntime().maxMemory(), HeapWatch::inUse, HeapWatch::live, ifTight);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (position >= nextLook && position < size) {
      look();
    }
    int count = in.read(into, offset, length);
    position += Math.max(0, count);
    return count;
  }

  private void look() throws IOException {
    nextLook = 2 * position;
    if (liveAtStart >= 0) {
      nextLook = Long.MAX_VALUE;
      forecast(live.getAsLong());
    } else if ((double) inUse.getAsLong() * size / position > TIGHT * heap) {
      start = position;
      liveAtStart = live.getAsLong();
      nextLook = liveAtStart < 0 ? Long.MAX_VALUE : nextLook;
    }
  }

  private void forecast(long now) throws IOException {
    double rest = (double) (now - liveAtStart) * (size - position) / (position - start);
    if (now + rest > TIGHT * heap) {
      long measured = completions(start, position);
      double share =
          measured < LEAST_COMPLETIONS
              ? 0
              : Math.min(1, 1.0 * completions(position, size) / measured);
      long needed = (long) (now + rest * share);
      if (needed > MARGIN * heap) {
        throw new TooLargeException(needed);
      } else if (needed > TIGHT * heap) {
        ifTight.accept(needed);
      }
    }
  }

  /** Counts the word {@code ok} in samples that are spread evenly between two positions. */
  private long completions(long from, long to) throws IOException {
    Pattern ok = Pattern.compile("(?i)[:\"\\s]ok[,\"(\\s]");
    long count = 0;
    try (FileChannel channel = FileChannel.open(file)) {
      for (int i = 0; i < SAMPLES; i++) {
        ByteBuffer sample = ByteBuffer.allocate(SAMPLE_BYTES);
        channel.read(sample, from + (to - from) / SAMPLES * i);
        count += ok.matcher(ISO_8859_1.decode(sample.flip())).results().count();
      }
    }
    return count;
  }
}
