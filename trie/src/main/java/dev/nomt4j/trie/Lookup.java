package dev.nomt4j.trie;

import dev.nomt4j.trie.internal.keys.Bits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a verified proof says of one key. The arrays are copies that belong to the caller. */
@SuppressWarnings("ArrayRecordComponent")
public sealed interface Lookup {
  /** Returns the key that was looked up. */
  byte[] key();

  /** The key has this value, which may be empty. */
  record Present(byte[] key, byte[] value) implements Lookup {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Present that
          && Arrays.equals(key, that.key)
          && Arrays.equals(value, that.value);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(key);
    }

    @Override
    public String toString() {
      return Bits.hex(key) + " = " + Bits.hex(value);
    }
  }

  /** The key has no value. */
  record Absent(byte[] key) implements Lookup {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Absent that && Arrays.equals(key, that.key);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(key);
    }

    @Override
    public String toString() {
      return Bits.hex(key) + " is absent";
    }
  }

  /** The proof does not say: the key may have any value, or none. */
  record NotCovered(byte[] key) implements Lookup {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof NotCovered that && Arrays.equals(key, that.key);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(key);
    }

    @Override
    public String toString() {
      return Bits.hex(key) + " is not covered";
    }
  }
}
