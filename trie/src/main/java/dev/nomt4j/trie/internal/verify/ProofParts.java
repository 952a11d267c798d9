package dev.nomt4j.trie.internal.verify;

import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.util.ArrayList;
import java.util.List;

/**
 * A proof taken apart, field for field as in the {@link ProofFormat}, for text forms to be built
 * from. Nothing in it is verified, which is why it is not part of the API.
 */
@SuppressWarnings("ArrayRecordComponent")
public record ProofParts(
    Scheme scheme, List<byte[]> absentKeys, List<InclusiveRange> ranges, List<Part> nodes) {
  public static final int VERSION = ProofFormat.VERSION;

  /** A node, which is followed by the nodes below it. */
  public sealed interface Part {}

  /** The empty trie. */
  public record Empty() implements Part {}

  /** A subtree that is given by its hash. */
  public record Hidden(byte[] hash) implements Part {}

  /** A branch whose two halves follow. */
  public record Branch() implements Part {}

  /** A branch with the hash of its left half. The right half follows. */
  public record LeftHidden(byte[] hash) implements Part {}

  /** A branch with the hash of its right half. The left half follows. */
  public record RightHidden(byte[] hash) implements Part {}

  /** Branches that each have an empty half, with the way through them as 0s and 1s. */
  public record Chain(String bits) implements Part {}

  /** A key that the proof claims, with its value. */
  public record Entry(byte[] key, byte[] value) implements Part {}

  /** A neighbour with the hash of its value. */
  public record HashedLeaf(byte[] key, byte[] valueHash) implements Part {}

  /** A JAM neighbour with its value of up to 32 bytes. */
  public record ShortLeaf(byte[] key, byte[] value) implements Part {}

  public static ProofParts of(Proof proof) {
    EncodedProof encoded = EncodedProof.ofProof(proof.toBytes());
    List<Part> nodes = new ArrayList<>();
    for (ProofInput in = encoded.tree(); in.position() < proof.sizeBytes(); ) {
      nodes.add(read(in, proof.scheme().keyLength()));
    }
    return new ProofParts(proof.scheme(), encoded.absentKeys(), encoded.ranges(), nodes);
  }

  private static Part read(ProofInput in, int keyLength) {
    return switch (in.u8()) {
      case ProofFormat.EMPTY -> new Empty();
      case ProofFormat.HIDDEN -> new Hidden(in.take(HashWords.BYTES));
      case ProofFormat.BRANCH -> new Branch();
      case ProofFormat.LEFT_HIDDEN -> new LeftHidden(in.take(HashWords.BYTES));
      case ProofFormat.RIGHT_HIDDEN -> new RightHidden(in.take(HashWords.BYTES));
      case ProofFormat.CHAIN -> readChain(in);
      case ProofFormat.ENTRY -> new Entry(in.take(keyLength), in.take(in.varint()));
      case ProofFormat.HASHED_LEAF -> new HashedLeaf(in.take(keyLength), in.take(HashWords.BYTES));
      default -> new ShortLeaf(in.take(keyLength), in.take(in.varint()));
    };
  }

  private static Chain readChain(ProofInput in) {
    int length = in.u8();
    byte[] packed = in.take((length + 7) >>> 3);
    StringBuilder bits = new StringBuilder();
    for (int i = 0; i < length; i++) {
      bits.append(Bits.get(packed, i));
    }
    return new Chain(bits.toString());
  }

  /**
   * Puts the proof together.
   *
   * @throws InvalidProofException if the parts do not make one
   */
  public Proof toProof() {
    absentKeys.forEach(this::key);
    for (InclusiveRange range : ranges) {
      key(range.first());
      key(range.last());
    }
    ProofOutput out = new ProofOutput(1024);
    try {
      out.header(ProofFormat.PROOF_MAGIC, scheme, absentKeys, ranges);
      nodes.forEach(node -> write(node, out));
    } catch (IllegalArgumentException e) {
      throw new InvalidProofException(Reason.TOO_LARGE, String.valueOf(e.getMessage()));
    }
    return Proof.fromBytes(out.finish());
  }

  private void write(Part node, ProofOutput out) {
    if (node instanceof Hidden hidden) {
      writeHash(ProofFormat.HIDDEN, hidden.hash, out);
    } else if (node instanceof LeftHidden branch) {
      writeHash(ProofFormat.LEFT_HIDDEN, branch.hash, out);
    } else if (node instanceof RightHidden branch) {
      writeHash(ProofFormat.RIGHT_HIDDEN, branch.hash, out);
    } else if (node instanceof Chain chain) {
      writeChain(chain.bits, out);
    } else if (node instanceof Entry entry) {
      writeLeaf(ProofFormat.ENTRY, entry.key, entry.value, out);
    } else if (node instanceof ShortLeaf leaf) {
      writeLeaf(ProofFormat.SHORT_LEAF, leaf.key, leaf.value, out);
    } else if (node instanceof HashedLeaf leaf) {
      out.u8(ProofFormat.HASHED_LEAF);
      out.write(key(leaf.key));
      out.write(sized("hash", leaf.valueHash, HashWords.BYTES));
    } else {
      out.u8(node instanceof Branch ? ProofFormat.BRANCH : ProofFormat.EMPTY);
    }
  }

  private static void writeHash(int tag, byte[] hash, ProofOutput out) {
    out.u8(tag);
    out.write(sized("hash", hash, HashWords.BYTES));
  }

  private static void writeChain(String bits, ProofOutput out) {
    if (bits.length() > 255 || !bits.matches("[01]+")) {
      throw malformed("a chain must be 1 to 255 of the digits 0 and 1");
    }
    byte[] path = new byte[HashWords.BYTES];
    for (int i = 0; i < bits.length(); i++) {
      Bits.set(path, i, bits.charAt(i) - '0');
    }
    out.chain(path, bits.length(), bits.length());
  }

  private void writeLeaf(int tag, byte[] key, byte[] value, ProofOutput out) {
    out.u8(tag);
    out.write(key(key));
    out.varint(value.length);
    out.write(value);
  }

  private byte[] key(byte[] key) {
    return sized("key", key, scheme.keyLength());
  }

  private static byte[] sized(String name, byte[] bytes, int length) {
    if (bytes.length != length) {
      throw malformed("a " + name + " has " + bytes.length + " bytes, not " + length);
    }
    return bytes;
  }

  private static InvalidProofException malformed(String cause) {
    return new InvalidProofException(Reason.MALFORMED, "the proof is malformed: " + cause);
  }
}
