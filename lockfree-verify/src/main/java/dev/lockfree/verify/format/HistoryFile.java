package dev.lockfree.verify.format;

import dev.lockfree.verify.history.History;
import java.util.Map;

/**
 * A history that was read from a file.
 *
 * @param history its calls. A process that is a number is the thread of that number
 * @param processNames the names of the other processes, by their thread numbers, which are negative
 */
public record HistoryFile(History history, Map<Integer, String> processNames) {
  /** Returns what the file calls a thread. */
  public String processName(int thread) {
    return processNames.getOrDefault(thread, Integer.toString(thread));
  }
}
