package dev.lockfree.verify.catalog;

import org.jspecify.annotations.Nullable;

/**
 * An element whose contents only the structure publishes. An {@code Integer} has a final field, and
 * so would arrive whole even through a structure that lacks an ordering.
 */
final class Parcel {
  @SuppressWarnings("FieldCanBeFinal")
  private int contents;

  Parcel(int contents) {
    this.contents = contents;
  }

  static @Nullable Integer open(@Nullable Parcel parcel) {
    return parcel == null ? null : parcel.contents;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Parcel parcel && contents == parcel.contents;
  }

  @Override
  public int hashCode() {
    return contents;
  }
}
