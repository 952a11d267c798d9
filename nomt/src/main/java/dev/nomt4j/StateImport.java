package dev.nomt4j;

import dev.nomt4j.internal.maintenance.Import;
import dev.nomt4j.internal.read.KeyValueChecks;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Loads a whole state, in key order and bounded memory, on one thread at a time. It is all or
 * nothing: readers, and a crash, find the store at height 0 or with the whole state.
 */
public final class StateImport implements AutoCloseable {
  /** Leaves room for more commits than any chain will make. */
  static final long MAX_HEIGHT = 1L << 62;

  private final Scheme scheme;
  private final Import load;
  private byte[] lastKey = {};

  StateImport(Scheme scheme, Import load) {
    this.scheme = scheme;
    this.load = load;
  }

  /**
   * Adds an entry. Both arrays are copied.
   *
   * @throws IllegalArgumentException if the key is not above the last or has the wrong length, or
   *     the value is over 64 MiB; the import may go on
   */
  public void put(byte[] key, byte[] value) {
    KeyValueChecks.checkKey(scheme, Space.STATE, key);
    byte[] copy = key.clone();
    if (Arrays.compareUnsigned(copy, lastKey) <= 0) {
      HexFormat hex = HexFormat.of();
      throw new IllegalArgumentException(
          "keys must ascend, and 0x"
              + hex.formatHex(copy)
              + " follows 0x"
              + hex.formatHex(lastKey));
    }
    load.add(copy, value);
    lastKey = copy;
  }

  /**
   * Makes the entries the store's state, durably, at a height where its history then starts.
   *
   * @param expectedRoot the root that they must have, or null to take any
   * @return the new head
   * @throws IllegalArgumentException if the root differs, or the height is negative, over 2^62, or
   *     0 for a state with keys; the store stays at height 0
   * @throws CommitOutcomeUnknownException if the last writes or syncs failed
   */
  public Head finish(long height, @Nullable Root expectedRoot) {
    checkHeight(height);
    return load.finish(height, expectedRoot);
  }

  /** Discards the entries, unless the import has finished. */
  @Override
  public void close() {
    load.abandon();
  }

  static void checkHeight(long height) {
    if (height < 0 || height > MAX_HEIGHT) {
      throw new IllegalArgumentException("a height is from 0 to 2^62, not " + height);
    }
  }
}
