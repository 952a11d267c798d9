package dev.nomt4j.trie.internal.verify;

import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A proof or a witness that is known to follow the {@link ProofFormat}, but not to be true. */
public final class EncodedProof {
  private final byte[] bytes;
  private final Scheme scheme;
  private final List<byte[]> absentKeys = new ArrayList<>();
  private final List<InclusiveRange> ranges = new ArrayList<>();
  private final int treeOffset;
  private final int treeEnd;

  private EncodedProof(byte[] untrusted, int magic) {
    ProofInput.checkSize(untrusted);
    bytes = untrusted.clone();
    ProofInput in = new ProofInput(bytes, 0);
    scheme = in.start(magic);
    readAbsentKeys(in);
    readRanges(in);
    treeOffset = in.position();
    new ProofTrieReader(scheme, bytes, in, new ProofTrieReader.Visitor() {}).read();
    treeEnd = in.position();
    if (magic == ProofFormat.WITNESS_MAGIC) {
      skipWrites(in);
    }
    in.requireEnd();
  }

  public static EncodedProof ofProof(byte[] bytes) {
    return new EncodedProof(bytes, ProofFormat.PROOF_MAGIC);
  }

  public static EncodedProof ofWitness(byte[] bytes) {
    return new EncodedProof(bytes, ProofFormat.WITNESS_MAGIC);
  }

  private void readAbsentKeys(ProofInput in) {
    int count = in.varint();
    in.require((long) count * scheme.keyLength());
    for (int i = 0; i < count; i++) {
      byte[] key = in.take(scheme.keyLength());
      if (i > 0 && Arrays.compareUnsigned(absentKeys.get(i - 1), key) >= 0) {
        throw in.malformed("the absent keys do not ascend");
      }
      absentKeys.add(key);
    }
  }

  private void readRanges(ProofInput in) {
    int count = in.varint();
    in.require(2L * count * scheme.keyLength());
    for (int i = 0; i < count; i++) {
      InclusiveRange range =
          new InclusiveRange(in.take(scheme.keyLength()), in.take(scheme.keyLength()));
      if (!range.contains(range.first()) || (i > 0 && !ranges.get(i - 1).endsWellBefore(range))) {
        throw in.malformed("the ranges do not ascend, or touch");
      }
      ranges.add(range);
    }
  }

  private void skipWrites(ProofInput in) {
    int length = scheme.keyLength();
    int previous = -1;
    for (int remaining = in.varint(); remaining > 0; remaining--) {
      int key = in.skip(length);
      if (previous >= 0
          && Arrays.compareUnsigned(bytes, previous, previous + length, bytes, key, key + length)
              >= 0) {
        throw in.malformed("the writes do not ascend");
      }
      in.skip(Math.max(in.varint() - 1, 0));
      previous = key;
    }
  }

  /** Returns the array that all offsets point into. It must not be changed. */
  public byte[] bytes() {
    return bytes;
  }

  public Scheme scheme() {
    return scheme;
  }

  List<byte[]> absentKeys() {
    return absentKeys;
  }

  public List<InclusiveRange> ranges() {
    return ranges;
  }

  /** Returns a cursor at the first node. */
  ProofInput tree() {
    return new ProofInput(bytes, treeOffset);
  }

  public void walk(ProofTrieReader.Visitor visitor) {
    new ProofTrieReader(scheme, bytes, tree(), visitor).read();
  }

  /** Returns a witness's writes. */
  public List<KeyValue> writes() {
    ProofInput in = new ProofInput(bytes, treeEnd);
    List<KeyValue> writes = new ArrayList<>();
    for (int remaining = in.varint(); remaining > 0; remaining--) {
      byte[] key = in.take(scheme.keyLength());
      int length = in.varint() - 1;
      writes.add(new KeyValue(key, length < 0 ? null : in.take(length)));
    }
    return writes;
  }
}
