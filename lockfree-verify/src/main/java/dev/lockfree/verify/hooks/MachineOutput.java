package dev.lockfree.verify.hooks;

import java.io.OutputStream;

/** Hands what is printed to the machine of the thread that prints it. */
public final class MachineOutput extends OutputStream {
  @Override
  public void write(int next) {
    write(new byte[] {(byte) next}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    Carrier.machine().environment().print(bytes, offset, length);
  }
}
