package dev.nomt4j.abci;

import static java.util.Objects.requireNonNull;

/**
 * An application's "no" to a transaction, a query or a genesis. The code is part of consensus, so
 * it must be the same on every node. The reason is not.
 */
public final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  /** The result's code. */
  private final int code;

  /** Refuses with the code 1. */
  public Refusal(String reason) {
    this(1, reason);
  }

  /**
   * Refuses with a code that clients can tell from others.
   *
   * @throws IllegalArgumentException unless the code is positive: 0 means success
   */
  public Refusal(int code, String reason) {
    super(requireNonNull(reason), null, false, false);
    if (code <= 0) {
      throw new IllegalArgumentException("a refusal's code is positive, not " + code);
    }
    this.code = code;
  }

  /** Returns the code. */
  public int code() {
    return code;
  }
}
