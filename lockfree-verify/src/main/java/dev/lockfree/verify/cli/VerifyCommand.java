package dev.lockfree.verify.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** The {@code verify} command. */
@Command(name = "verify")
final class VerifyCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new BadInputException("this build has no engine to verify with");
  }
}
