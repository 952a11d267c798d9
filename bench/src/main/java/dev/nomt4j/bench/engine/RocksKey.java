package dev.nomt4j.bench.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes as the key of a map, in RocksDB's order. */
final class RocksKey implements Comparable<RocksKey> {
  final byte[] bytes;
  private final int hash;

  RocksKey(byte[] bytes) {
    this.bytes = bytes;
    hash = Arrays.hashCode(bytes);
  }

  @Override
  public int compareTo(RocksKey other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RocksKey key && Arrays.equals(bytes, key.bytes);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
