package dev.nomt4j.trie.internal.verify;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.nio.ByteBuffer;

/** A change proof that is known to follow the {@link ProofFormat}, but not to be true. */
public final class EncodedChangeProof {
  private final byte[] bytes;
  private final Scheme scheme;
  private final InclusiveRange range;
  private final int treeOffset;

  /** Reads a copy of some bytes. */
  public EncodedChangeProof(byte[] untrusted) {
    ProofInput.checkSize(untrusted);
    bytes = untrusted.clone();
    ProofInput in = new ProofInput(bytes, 0);
    scheme = in.start(ProofFormat.CHANGES_MAGIC);
    range = new InclusiveRange(in.take(scheme.keyLength()), in.take(scheme.keyLength()));
    if (!range.contains(range.first())) {
      throw in.malformed("the range ends before it starts");
    }
    treeOffset = in.position();
    new ChangeTrieReader(scheme, bytes, in, new ChangeTrieReader.Visitor() {}).read();
    in.requireEnd();
  }

  /** Tells a change proof from the other kinds, by its first bytes alone. */
  public static boolean startsAsOne(byte[] bytes) {
    return bytes.length >= Integer.BYTES
        && ByteBuffer.wrap(bytes).getInt() == ProofFormat.CHANGES_MAGIC;
  }

  /** Returns the array that all offsets point into. It must not be changed. */
  public byte[] bytes() {
    return bytes;
  }

  public Scheme scheme() {
    return scheme;
  }

  /** Returns the keys of which the proof claims to show every change. */
  public InclusiveRange range() {
    return range;
  }

  void walk(ChangeTrieReader.Visitor visitor) {
    new ChangeTrieReader(scheme, bytes, new ProofInput(bytes, treeOffset), visitor).read();
  }
}
