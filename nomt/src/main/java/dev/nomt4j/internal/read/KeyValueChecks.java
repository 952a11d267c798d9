package dev.nomt4j.internal.read;

import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.ValueHash;

/** Checks callers' keys and values, and turns values into the cells that are stored. */
public final class KeyValueChecks {
  public static final int MAX_AUX_KEY_BYTES = 1024;
  public static final int MAX_VALUE_BYTES = 64 << 20;

  private KeyValueChecks() {}

  public static void checkKey(Scheme scheme, Space space, byte[] key) {
    if (space == Space.STATE && key.length != scheme.keyLength()) {
      throw new IllegalArgumentException(
          "a " + scheme + " key is " + scheme.keyLength() + " bytes, not " + key.length);
    }
    if (key.length > MAX_AUX_KEY_BYTES) {
      throw new IllegalArgumentException(
          "an aux key is at most " + MAX_AUX_KEY_BYTES + " bytes, not " + key.length);
    }
  }

  /** Returns a value's cell. Unless a copy is asked for, it may be the value's own array. */
  public static byte[] cellOf(Scheme scheme, Space space, byte[] value, boolean copy) {
    if (value.length > MAX_VALUE_BYTES) {
      throw new IllegalArgumentException(
          "a value is at most 64 MiB (" + MAX_VALUE_BYTES + " bytes), not " + value.length);
    }
    int header = space.headerBytes(value.length);
    if (header == 0) {
      return copy ? value.clone() : value;
    }
    // The copy is what gets hashed, so a caller that changes its array cannot part the two.
    byte[] cell = new byte[header + value.length];
    System.arraycopy(value, 0, cell, header, value.length);
    ValueHash.hash(scheme, cell, header, value.length, cell, 0);
    return cell;
  }
}
