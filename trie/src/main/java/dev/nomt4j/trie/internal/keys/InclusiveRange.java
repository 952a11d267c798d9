package dev.nomt4j.trie.internal.keys;

import dev.nomt4j.trie.Scheme;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An inclusive key range, never empty. Factories return null for an empty range. */
@SuppressWarnings("ArrayRecordComponent")
public record InclusiveRange(byte[] first, byte[] last) {
  public static InclusiveRange all(Scheme scheme) {
    return new InclusiveRange(new byte[scheme.keyLength()], padWithOnes(scheme, new byte[0]));
  }

  /** Returns a copy of a range that a caller has given by its first and last keys. */
  public static InclusiveRange of(Scheme scheme, byte[] first, byte[] last) {
    Bits.checkKey(scheme, first);
    Bits.checkKey(scheme, last);
    InclusiveRange range = new InclusiveRange(first.clone(), last.clone());
    if (!range.contains(range.first)) {
      throw new IllegalArgumentException("the range " + range + " ends before it starts");
    }
    return range;
  }

  public static @Nullable InclusiveRange prefix(Scheme scheme, byte[] prefix) {
    return prefix.length > scheme.keyLength()
        ? null
        : new InclusiveRange(
            Arrays.copyOf(prefix, scheme.keyLength()), padWithOnes(scheme, prefix));
  }

  /** Returns the keys from a bound, included, to another, excluded. Bounds have any length. */
  public static @Nullable InclusiveRange between(
      Scheme scheme, byte @Nullable [] from, byte @Nullable [] to) {
    byte[] first = ceiling(scheme, from == null ? new byte[0] : from);
    if (first == null) {
      return null;
    }
    InclusiveRange rest = new InclusiveRange(first, all(scheme).last);
    byte[] end = to == null ? null : ceiling(scheme, to);
    return end == null ? rest : rest.below(end);
  }

  /** Returns the lowest key that is not below a bound. */
  private static byte @Nullable [] ceiling(Scheme scheme, byte[] bound) {
    byte[] key = Arrays.copyOf(bound, scheme.keyLength());
    if (bound.length <= key.length) {
      return key;
    }
    InclusiveRange above = all(scheme).above(key);
    return above == null ? null : above.first;
  }

  private static byte[] padWithOnes(Scheme scheme, byte[] prefix) {
    byte[] key = Arrays.copyOf(prefix, scheme.keyLength());
    Arrays.fill(key, prefix.length, key.length, (byte) -1);
    return key;
  }

  public boolean contains(byte[] key) {
    return Arrays.compareUnsigned(first, key) <= 0 && Arrays.compareUnsigned(key, last) <= 0;
  }

  /** Tells whether some key of this range lies in the subtree at some bits of a path. */
  public boolean reaches(byte[] path, int depth) {
    return Bits.compareToSubtree(first, 0, path, depth) <= 0
        && Bits.compareToSubtree(last, 0, path, depth) >= 0;
  }

  /** Returns the keys that another range has too. */
  public @Nullable InclusiveRange within(InclusiveRange other) {
    byte[] low = Arrays.compareUnsigned(first, other.first) < 0 ? other.first : first;
    byte[] high = Arrays.compareUnsigned(last, other.last) < 0 ? last : other.last;
    return Arrays.compareUnsigned(low, high) <= 0 ? new InclusiveRange(low, high) : null;
  }

  /** Returns the number of possible keys. */
  public BigInteger keyCount() {
    return new BigInteger(1, last).subtract(new BigInteger(1, first)).add(BigInteger.ONE);
  }

  /** Returns the last key of the lower half, which is the larger if they differ. */
  public byte[] middle() {
    BigInteger middle = new BigInteger(1, first).add(new BigInteger(1, last)).shiftRight(1);
    // The extra bit keeps the leading zeros.
    byte[] padded = middle.setBit(Byte.SIZE * first.length).toByteArray();
    return Arrays.copyOfRange(padded, 1, padded.length);
  }

  /** Returns what is left above a key that is not below this span. */
  public @Nullable InclusiveRange above(byte[] key) {
    return Arrays.compareUnsigned(key, last) < 0 ? new InclusiveRange(step(key, 1), last) : null;
  }

  /** Returns what is left below a key that is not above this span. */
  public @Nullable InclusiveRange below(byte[] key) {
    return Arrays.compareUnsigned(first, key) < 0 ? new InclusiveRange(first, step(key, -1)) : null;
  }

  /** Returns whether some key lies between the end of this span and the start of another. */
  public boolean endsWellBefore(InclusiveRange other) {
    return Arrays.compareUnsigned(last, other.first) < 0
        && !Arrays.equals(step(last, 1), other.first);
  }

  private static byte[] step(byte[] key, int by) {
    byte[] next = key.clone();
    int carry = by;
    for (int at = key.length - 1; carry != 0; at--) {
      int sum = (key[at] & 0xFF) + carry;
      next[at] = (byte) sum;
      carry = sum >> Byte.SIZE;
    }
    return next;
  }

  @Override
  public String toString() {
    return "from " + Bits.hex(first) + " to " + Bits.hex(last);
  }
}
