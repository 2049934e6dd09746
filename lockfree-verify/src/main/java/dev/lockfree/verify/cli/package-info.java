/**
 * The command line. Standard output holds results alone, bad input gets one short message and no
 * stack trace, and the exit code is an {@link dev.lockfree.verify.cli.ExitCode}.
 */
@NullMarked
package dev.lockfree.verify.cli;

import org.jspecify.annotations.NullMarked;
