package dev.lockfree.verify.format;

import org.jspecify.annotations.Nullable;

/**
 * Stands for a number or a word with which a file ends, so that it may have been longer.
 *
 * @param value what it is as it stands
 * @param text how it is spelt
 */
record Unfinished(@Nullable Object value, String text) {}
