package dev.nomt4j.sql.internal.value;

import dev.nomt4j.sql.table.KeySpan;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Encoded keys, which compare as unsigned bytes. */
public final class Keys {
  public static final Comparator<byte[]> ORDER = Arrays::compareUnsigned;
  public static final KeySpan ALL = new KeySpan(new byte[0], null, false);

  private Keys() {}

  public static byte[] concat(byte[] prefix, byte[] suffix) {
    byte[] both = Arrays.copyOf(prefix, prefix.length + suffix.length);
    System.arraycopy(suffix, 0, both, prefix.length, suffix.length);
    return both;
  }

  /** Returns the least key above all that start with a prefix, or null if there is none. */
  public static byte @Nullable [] after(byte[] prefix) {
    for (int i = prefix.length - 1; i >= 0; i--) {
      if (prefix[i] != -1) {
        byte[] next = Arrays.copyOf(prefix, i + 1);
        next[i]++;
        return next;
      }
    }
    return null;
  }

  public static KeySpan startingWith(byte[] prefix) {
    return new KeySpan(prefix, after(prefix), false);
  }

  /** Returns the keys that have these encoded values, given the length of the last one's mark. */
  public static KeySpan holding(byte[] values, int markBytes) {
    return new KeySpan(
        values, KeyFormat.mark(new ByteSink().put(values), markBytes).toBytes(), false);
  }

  /** Returns the keys that have these encoded values for all of an index's columns. */
  public static KeySpan holding(byte[] values) {
    return holding(values, 1);
  }

  /** Returns the keys that are a prefix followed by a key of a span. */
  public static KeySpan under(byte[] prefix, KeySpan span) {
    byte[] to = span.to();
    return new KeySpan(
        concat(prefix, span.from()),
        to == null ? after(prefix) : concat(prefix, to),
        span.descending());
  }

  public static boolean contains(KeySpan span, byte[] key) {
    return ORDER.compare(key, span.from()) >= 0 && isBelow(key, span.to());
  }

  /** Returns whether a key is below an upper bound, of which null is the greatest. */
  public static boolean isBelow(byte[] key, byte @Nullable [] bound) {
    return bound == null || ORDER.compare(key, bound) < 0;
  }

  /**
   * Returns the keys that are in both of two spans, in ascending order, or null if there are none.
   */
  public static @Nullable KeySpan intersection(KeySpan a, KeySpan b) {
    byte[] from = ORDER.compare(a.from(), b.from()) >= 0 ? a.from() : b.from();
    byte[] to = endsFirst(a, b) ? a.to() : b.to();
    return isBelow(from, to) ? new KeySpan(from, to, false) : null;
  }

  /** Returns the least span that holds two others, in ascending order. */
  public static KeySpan cover(KeySpan a, KeySpan b) {
    return new KeySpan(
        ORDER.compare(a.from(), b.from()) <= 0 ? a.from() : b.from(),
        endsFirst(a, b) ? b.to() : a.to(),
        false);
  }

  public static boolean endsFirst(KeySpan a, KeySpan b) {
    byte[] end = a.to();
    return end != null && isBelow(end, b.to());
  }
}
