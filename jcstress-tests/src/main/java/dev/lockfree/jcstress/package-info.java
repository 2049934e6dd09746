/**
 * jcstress tests of the structures. jcstress finds actors only where a test declares them, so each
 * structure's tests are thin bindings of the shared {@link dev.lockfree.jcstress.Behaviours}.
 */
@NullMarked
package dev.lockfree.jcstress;

import org.jspecify.annotations.NullMarked;
