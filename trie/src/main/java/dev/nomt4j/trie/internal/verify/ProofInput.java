package dev.nomt4j.trie.internal.verify;

import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Scheme;
import java.util.Arrays;

/** A cursor over untrusted bytes. No length is believed beyond the bytes that are there. */
public final class ProofInput {
  private final byte[] bytes;
  private int position;

  public ProofInput(byte[] bytes, int position) {
    checkSize(bytes);
    this.bytes = bytes;
    this.position = position;
  }

  static void checkSize(byte[] bytes) {
    if (bytes.length > Proof.MAX_BYTES) {
      throw new InvalidProofException(
          Reason.TOO_LARGE,
          "the proof has " + bytes.length + " bytes, and the limit is " + Proof.MAX_BYTES);
    }
  }

  /** Reads the fields that every kind of proof starts with, and returns the scheme. */
  Scheme start(int magic) {
    if (Integer.reverseBytes((int) littleEndian(Integer.BYTES)) != magic) {
      String kind =
          switch (magic) {
            case ProofFormat.WITNESS_MAGIC -> "witness";
            case ProofFormat.CHANGES_MAGIC -> "change proof";
            default -> "proof";
          };
      throw new InvalidProofException(Reason.MALFORMED, "the bytes are not a nomt4j " + kind);
    }
    int version = u8();
    if (version != ProofFormat.VERSION) {
      throw new InvalidProofException(
          Reason.UNKNOWN_VERSION,
          "the proof has version " + version + ", and this release reads " + ProofFormat.VERSION);
    }
    int number = u8();
    if (number >= ProofFormat.SCHEMES.size()) {
      throw malformed("no scheme has the number " + number);
    }
    return ProofFormat.SCHEMES.get(number);
  }

  int position() {
    return position;
  }

  /** Passes over some bytes, and returns the offset of the first. */
  int skip(long length) {
    require(length);
    int start = position;
    position += (int) length;
    return start;
  }

  void require(long length) {
    if (length > bytes.length - position) {
      throw malformed("it ends early");
    }
  }

  public byte[] take(int length) {
    int start = skip(length);
    return Arrays.copyOfRange(bytes, start, position);
  }

  public int u8() {
    return bytes[skip(1)] & 0xFF;
  }

  public long littleEndian(int length) {
    int start = skip(length);
    long value = 0;
    for (int i = length - 1; i >= 0; i--) {
      value = value << Byte.SIZE | (bytes[start + i] & 0xFF);
    }
    return value;
  }

  /** Reads a number of up to 28 bits in its shortest LEB128 form. */
  int varint() {
    int value = 0;
    for (int shift = 0; shift < 28; shift += 7) {
      int next = u8();
      value |= (next & 0x7F) << shift;
      if (next < 0x80) {
        if (next == 0 && shift > 0) {
          throw malformed("a number is padded");
        }
        return value;
      }
    }
    throw malformed("a number is too large");
  }

  public void requireEnd() {
    if (position < bytes.length) {
      throw malformed("bytes follow its end");
    }
  }

  public InvalidProofException malformed(String cause) {
    return new InvalidProofException(
        Reason.MALFORMED, "the proof is malformed at byte " + position + ": " + cause);
  }
}
