package dev.nomt4j.internal.log;

import org.jspecify.annotations.Nullable;

/** An ordered walk through some changes to one space, deletes included. It starts on the first. */
public interface ChangeCursor {
  /** Returns the current key, which must not be changed, or null at the end. */
  byte @Nullable [] key();

  /**
   * Tells whether the current key does change. A cursor may stop at one that does not, so that a
   * short walk never pays for the search for a distant change.
   */
  default boolean applies() {
    return true;
  }

  /** Returns the current cell in a new array, or null for a delete. */
  byte @Nullable [] cell();

  void advance();
}
