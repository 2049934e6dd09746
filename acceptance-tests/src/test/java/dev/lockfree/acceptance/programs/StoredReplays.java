package dev.lockfree.acceptance.programs;

import dev.lockfree.verify.Result;
import dev.lockfree.verify.Verifier;
import java.util.List;

/** The token that each release printed for one failure still leads to it. */
@Program(
    since = "1e6733a",
    prints =
        """
        FAIL not-linearizable
        FAIL not-linearizable
        """)
final class StoredReplays {
  public static void main(String[] args) {
    for (String token : List.of("1ai7.0.0.-b3c5b2d1-dt", "2a00i7.0.0.-b3c5b2d1-t9")) {
      Result result = Verifier.of(VerifierApi.Tally.class).replay(token).run();
      System.out.println(result.verdict() + " " + result.kind().orElse(result.report()));
    }
  }
}
