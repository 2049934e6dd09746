package dev.lockfree.verify.scenario;

import java.util.List;

/**
 * The arguments to try for one parameter of an operation.
 *
 * @param values the choices; a {@link Request} refers to one by its index
 * @param use how scenarios pick among them
 */
public record Parameter(List<Object> values, Use use) {
  /** How scenarios pick an argument. */
  public enum Use {
    /** Every value matters alike: the user's own, a boolean's, an enum's. */
    GIVEN,
    /** It may be a key or an element, so both colliding and distinct values are tried. */
    GENERATED,
    /** It is an element that is only stored and returned: each call gets the next value. */
    DISTINCT
  }

  public Parameter {
    values = List.copyOf(values);
  }
}
