/**
 * Which classes are rewritten, and under what names.
 *
 * <p>The JDK's collections, streams and concurrency classes are loaded a second time under other
 * names, and rewritten like a user's, so the JVM's own use of them is untouched and no flag is
 * needed. Their interfaces and exceptions stay shared. Any other JDK code is <em>foreign</em>: it
 * runs as it is, and the machine is told which objects it is given.
 */
@NullMarked
package dev.lockfree.verify.naming;

import org.jspecify.annotations.NullMarked;
