package dev.lockfree.verify.scenario;

import java.util.List;

/**
 * What a pass rests on.
 *
 * @param exhausted the sizes of which every scenario was run under every schedule
 * @param sampled how many other scenarios were run, under some of their schedules
 * @param notes what else the reader must know of the pass, a sentence each
 */
public record Coverage(List<Size> exhausted, long sampled, List<String> notes) {
  public Coverage {
    exhausted = List.copyOf(exhausted);
    notes = List.copyOf(notes);
  }
}
