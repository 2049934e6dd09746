package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GzipTest {
  private static final Reading WHOLE = Reading.of(Samples.TEXT);

  private static byte[] member(int from, int to) throws IOException {
    return Reading.gzip(Samples.TEXT.substring(from, to).getBytes(UTF_8));
  }

  /** Gives a few bytes at a time, and cannot say how many are left. */
  private static InputStream pipe(byte[] bytes, int most) {
    return new ByteArrayInputStream(bytes) {
      @Override
      public synchronized int read(byte[] into, int offset, int length) {
        return super.read(into, offset, Math.min(length, most));
      }

      @Override
      public int readNBytes(byte[] into, int offset, int length) {
        return Math.max(0, super.read(into, offset, length));
      }

      @Override
      public synchronized int available() {
        throw new AssertionError("Illegal seek");
      }
    };
  }

  @Property(tries = 60, seed = "19")
  void membersInflateToWhatTheJdkPacked(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] plain = new byte[0];
    byte[] packed = new byte[0];
    for (int members = 1 + random.nextInt(4); members > 0; members--) {
      byte[] part = new byte[random.nextInt(1 << random.nextInt(18))];
      for (int i = 0, values = 1 + random.nextInt(256); i < part.length; i++) {
        part[i] = (byte) random.nextInt(values);
      }
      plain = Reading.join(plain, part);
      packed = Reading.join(packed, Reading.gzip(part));
    }
    InputStream in = pipe(packed, 1 << random.nextInt(18));
    assertThat(new GzipMembers(in, warning -> {}).readAllBytes()).isEqualTo(plain);
  }

  @Test
  void everyMemberIsReadThroughASlowPipe() throws IOException {
    byte[] file = Reading.join(member(0, 50), member(0, 0), member(50, Samples.TEXT.length()));
    assertThat(Reading.of("register", pipe(file, 1))).isEqualTo(WHOLE);
  }

  @Test
  void aHeaderMayHaveEveryOptionalField() throws IOException {
    byte[] plain = member(0, Samples.TEXT.length());
    plain[3] = 0x1e;
    byte[] fields = "\3\0a\0bname\0comment\0cc".getBytes(ISO_8859_1);
    assertThat(
            Reading.of(
                Arrays.copyOf(plain, 10), fields, Arrays.copyOfRange(plain, 10, plain.length)))
        .isEqualTo(WHOLE);
  }

  @Test
  void aCutAnywhereButBetweenMembersIsRefused() throws IOException {
    byte[] first = member(0, 36);
    byte[] file = Reading.join(first, member(36, Samples.TEXT.length()));
    for (int end = 2; end < file.length; end++) {
      if (end != first.length) {
        assertThat(Reading.of(Arrays.copyOf(file, end)).error())
            .contains("cut off in member " + (end < first.length ? 1 : 2));
      }
    }
  }

  @Test
  void aFlippedBitChangesNothingOrIsRefused() throws IOException {
    byte[] file = Reading.join(member(0, 36), member(36, Samples.TEXT.length()));
    for (int bit = 0; bit < 8 * file.length; bit++) {
      byte[] damaged = file.clone();
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      Reading reading = Reading.of(damaged);
      assertThat(reading.equals(WHOLE) || !reading.error().isEmpty()).as("bit " + bit).isTrue();
    }
  }

  @Test
  void onlyPaddingMayFollow() throws IOException {
    byte[] file = member(0, Samples.TEXT.length());
    assertThat(Reading.of(file, "\r\n".getBytes(UTF_8))).isEqualTo(WHOLE);
    assertThat(Reading.of(file, new byte[512]).calls()).isEqualTo(WHOLE.calls());
    assertThat(Reading.of(file, new byte[512]).warnings()).containsExactly(NulBytes.AT_END);
    assertThat(Reading.of(file, new byte[512], file).error()).contains("a part of it is lost");
    assertThat(Reading.of(file, "1 :invoke :read nil\n".getBytes(UTF_8)).error())
        .startsWith("what follows member 1 of the gzip data is not gzip");
  }
}
