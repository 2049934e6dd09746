/** The structures beside the JDK's, JCTools' and lock-based ones. */
@NullMarked
package dev.lockfree.bench.structures;

import org.jspecify.annotations.NullMarked;
