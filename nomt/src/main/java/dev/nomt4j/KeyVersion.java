package dev.nomt4j;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A value that a key took. The array belongs to whoever got the version, and compares by content.
 *
 * @param height the height at which the key changed
 * @param value its value from that height on, or null if it was deleted
 */
@SuppressWarnings("ArrayRecordComponent")
public record KeyVersion(long height, byte @Nullable [] value) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyVersion version
        && height == version.height
        && Arrays.equals(value, version.value);
  }

  @Override
  public int hashCode() {
    return 31 * Long.hashCode(height) + Arrays.hashCode(value);
  }

  @Override
  public String toString() {
    return height + ": " + (value == null ? "absent" : "0x" + HexFormat.of().formatHex(value));
  }
}
