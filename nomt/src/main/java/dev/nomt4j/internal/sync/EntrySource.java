package dev.nomt4j.internal.sync;

import org.jspecify.annotations.Nullable;

/** Puts and deletes in key order. A value is read only if it is asked for. */
interface EntrySource {
  /** Moves to the next key, and tells whether there is one. */
  boolean next();

  /** Returns the current key, in an array that stays as it is. */
  byte[] key();

  /** Returns the current value, or null for a delete. Call it at most once for each key. */
  byte @Nullable [] value();
}
