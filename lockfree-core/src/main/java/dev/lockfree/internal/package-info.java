/** What the structures share: padding, back-off and reference counts. Not API. */
@NullMarked
package dev.lockfree.internal;

import org.jspecify.annotations.NullMarked;
