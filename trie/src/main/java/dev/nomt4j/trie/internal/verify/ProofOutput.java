package dev.nomt4j.trie.internal.verify;

import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.util.Arrays;
import java.util.List;

/** A growing array of up to {@link Proof#MAX_BYTES}, and the pieces of the {@link ProofFormat}. */
public final class ProofOutput {
  /** Making a proof takes a few times its size. */
  private static final long LIMIT_BYTES =
      Math.min(Proof.MAX_BYTES, Runtime.getRuntime().maxMemory() / 5);

  private byte[] bytes;
  private int size;

  public ProofOutput(long expectedBytes) {
    bytes = new byte[(int) Math.min(expectedBytes, LIMIT_BYTES)];
  }

  public static void checkSize(long sizeBytes) {
    if (sizeBytes > LIMIT_BYTES) {
      String why = LIMIT_BYTES < Proof.MAX_BYTES ? ", a fifth of the heap" : "";
      throw new IllegalArgumentException(
          "the proof would pass the limit of " + LIMIT_BYTES + " bytes" + why);
    }
  }

  public int size() {
    return size;
  }

  /** Returns the array that holds the output, until the next write. */
  public byte[] array() {
    return bytes;
  }

  public void clear() {
    size = 0;
  }

  /** Leaves room to be filled in, and returns its offset. */
  public int reserve(int length) {
    int start = size;
    if (length > bytes.length - start) {
      long needed = (long) start + length;
      checkSize(needed);
      bytes = Arrays.copyOf(bytes, (int) Math.min(needed + start, LIMIT_BYTES));
    }
    size += length;
    return start;
  }

  public void u8(int value) {
    int at = reserve(1);
    bytes[at] = (byte) value;
  }

  public void littleEndian(long value, int length) {
    for (int i = 0; i < length; i++) {
      u8((int) (value >>> (Byte.SIZE * i)));
    }
  }

  public void varint(int value) {
    int rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      u8(rest | 0x80);
    }
    u8(rest);
  }

  public void write(byte[] source) {
    write(source, 0, source.length);
  }

  public void write(byte[] source, int offset, int length) {
    int at = reserve(length);
    System.arraycopy(source, offset, bytes, at, length);
  }

  /** Writes the fields that every kind of proof starts with. */
  public void start(int magic, Scheme scheme) {
    littleEndian(Integer.reverseBytes(magic), Integer.BYTES);
    u8(ProofFormat.VERSION);
    u8(ProofFormat.SCHEMES.indexOf(scheme));
  }

  /** Writes a leaf whose key and value are claimed. */
  public void entry(byte[] key, byte[] value) {
    u8(ProofFormat.ENTRY);
    write(key);
    varint(value.length);
    write(value);
  }

  /** Writes all that comes before the trie of a proof or a witness. */
  public void header(
      int magic, Scheme scheme, List<byte[]> absentKeys, List<InclusiveRange> ranges) {
    start(magic, scheme);
    varint(absentKeys.size());
    absentKeys.forEach(this::write);
    varint(ranges.size());
    for (InclusiveRange range : ranges) {
      write(range.first());
      write(range.last());
    }
  }

  /** Writes the chain of branches along the {@code length} bits of a path before {@code end}. */
  public void chain(byte[] path, int end, int length) {
    byte[] bits = new byte[(length + 7) >>> 3];
    for (int i = 0; i < length; i++) {
      Bits.set(bits, i, Bits.get(path, end - length + i));
    }
    u8(ProofFormat.CHAIN);
    u8(length);
    write(bits);
  }

  /** Returns the output, which may take over this object's array. */
  public byte[] finish() {
    return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
  }
}
