/** The checker and the explorer as whole processes, JVM start included. */
@NullMarked
package dev.lockfree.bench.tools;

import org.jspecify.annotations.NullMarked;
