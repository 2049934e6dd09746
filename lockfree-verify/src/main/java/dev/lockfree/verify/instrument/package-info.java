/**
 * Loads classes rewritten so that all they do to shared state goes through a {@link
 * dev.lockfree.verify.instrument.Machine}.
 *
 * <p>The JDK's collections and concurrency classes are loaded a second time under other names, and
 * rewritten like a user's, so the JVM's own use of them is untouched and no flag is needed. Their
 * interfaces and exceptions stay shared. Any other JDK code is <em>foreign</em>: it runs as it is,
 * and the machine is told which objects it uses.
 */
@NullMarked
package dev.lockfree.verify.instrument;

import org.jspecify.annotations.NullMarked;
