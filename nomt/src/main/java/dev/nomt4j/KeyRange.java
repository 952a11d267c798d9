package dev.nomt4j;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which keys to scan, and in which direction. Keys sort as unsigned bytes, and a key comes before
 * those that it is a prefix of. Immutable.
 */
public final class KeyRange {
  private static final KeyRange ALL = new KeyRange(new byte[0], null, false);

  final byte[] from;
  final byte @Nullable [] to;
  final boolean reversed;

  private KeyRange(byte[] from, byte @Nullable [] to, boolean reversed) {
    this.from = from;
    this.to = to;
    this.reversed = reversed;
  }

  /** Returns the range of all keys. */
  public static KeyRange all() {
    return ALL;
  }

  /** Returns the range of the keys that start with some bytes. */
  public static KeyRange prefix(byte[] prefix) {
    byte[] from = prefix.clone();
    for (int length = from.length; length > 0; length--) {
      if (from[length - 1] != (byte) 0xFF) {
        byte[] to = Arrays.copyOf(from, length);
        to[length - 1]++;
        return new KeyRange(from, to, false);
      }
    }
    return new KeyRange(from, null, false);
  }

  /**
   * Returns the range from one bound up to, but without, another. A bound may have any length, and
   * null leaves that end open. Unless the first is below the second, the range is empty.
   */
  public static KeyRange between(byte @Nullable [] fromInclusive, byte @Nullable [] toExclusive) {
    return new KeyRange(
        fromInclusive == null ? ALL.from : fromInclusive.clone(),
        toExclusive == null ? null : toExclusive.clone(),
        false);
  }

  /** Returns the same keys in the opposite order. */
  public KeyRange reversed() {
    return new KeyRange(from, to, !reversed);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyRange range
        && reversed == range.reversed
        && Arrays.equals(from, range.from)
        && Arrays.equals(to, range.to);
  }

  @Override
  public int hashCode() {
    return Objects.hash(Arrays.hashCode(from), Arrays.hashCode(to), reversed);
  }

  @Override
  public String toString() {
    HexFormat hex = HexFormat.of();
    String end = to == null ? "" : "0x" + hex.formatHex(to);
    return "[0x" + hex.formatHex(from) + ".." + end + ")" + (reversed ? " reversed" : "");
  }
}
