package dev.lockfree.acceptance.programs;

import java.nio.file.Files;
import java.nio.file.Path;

/** The flags, exit codes and JSON fields of {@code verify}. */
@Program(
    prints =
        """
        exit 1
        verdict="fail" kind="not-linearizable" millis executions exhaustive replay report
        page true
        exit 2
        subject="TreiberStack" verdict="pass"
        subject="NoSuchClass" verdict="error"
        """)
final class VerifyCommand {
  private static final String FIELDS =
      "verdict kind millis? executions? exhaustive? replay? report?";

  public static void main(String[] args) throws Exception {
    CommandLine.run("verify RacyCounter --mode explore --seed 1 --time 600 --json --html a.html")
        .print(FIELDS);
    System.out.println("page " + Files.readString(Path.of("a.html")).contains("RacyCounter"));
    CommandLine.run("verify TreiberStack NoSuchClass --mode stress --time 0.2 --json")
        .print("subject verdict");
  }
}
