package dev.lockfree.verify.format;

import java.util.List;

/**
 * Stands for the value of an event that has no such key.
 *
 * @param otherKeys the keys that it has and that are not read
 */
record Absent(List<String> otherKeys) {}
