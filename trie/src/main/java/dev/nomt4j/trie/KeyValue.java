package dev.nomt4j.trie;

import dev.nomt4j.trie.internal.keys.Bits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A key and its value, or null for none, that no root has vouched for: a write, or a claim to be
 * checked. The arrays are not copied.
 */
@SuppressWarnings("ArrayRecordComponent")
public record KeyValue(byte[] key, byte @Nullable [] value) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyValue that
        && Arrays.equals(key, that.key)
        && Arrays.equals(value, that.value);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(key);
  }

  @Override
  public String toString() {
    return Bits.hex(key) + " = " + (value == null ? "null" : Bits.hex(value));
  }
}
