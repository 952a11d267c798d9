package dev.nomt4j.trie.internal.evm;

import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.borsh.BorshWriter;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.verify.Claims;
import dev.nomt4j.trie.internal.verify.EncodedProof;
import dev.nomt4j.trie.internal.verify.ProofInput;
import dev.nomt4j.trie.internal.verify.ProofParts;
import dev.nomt4j.trie.internal.verify.ProofParts.Part;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One key's path, in fields that a contract finds without parsing. Integers are big-endian.
 *
 * <pre>
 * proof:    "NMTE" | u8 version | u8 kind | u16 depth | key | depth * sibling | end
 * sibling:  a hash, or zeros for an empty half; from the root down, and the last is not empty
 * end:      PRESENT     the value, up to the last byte
 *           EMPTY       nothing
 *           NEIGHBOUR   key | hash of the value
 * </pre>
 */
public final class EvmFormat {
  private static final byte[] MAGIC = {'N', 'M', 'T', 'E'};
  private static final int VERSION = 1;
  private static final int PRESENT = 0;
  private static final int EMPTY = 1;
  private static final int NEIGHBOUR = 2;
  private static final int WORD_BYTES = HashWords.BYTES;
  private static final int HEADER_BYTES = MAGIC.length + 2 + Short.BYTES + WORD_BYTES;
  private static final int MAX_DEPTH = Byte.SIZE * WORD_BYTES;
  private static final byte[] NO_SIBLING = new byte[WORD_BYTES];

  private EvmFormat() {}

  public static byte[] write(EncodedProof proof) {
    if (proof.scheme() != Scheme.SHA256) {
      throw new IllegalArgumentException(
          "an EVM checks proofs of the sha256 scheme, not of " + proof.scheme());
    }
    Claims claims = Claims.check(proof);
    if (!proof.ranges().isEmpty() || claims.entryCount() + claims.absentKeys().size() != 1) {
      throw new IllegalArgumentException("a proof for an EVM is of exactly one key");
    }
    BorshWriter.KeyPath path = BorshWriter.keyPath(proof);
    boolean present = claims.entryCount() == 1;
    byte[] end = present ? claims.entry(0).value() : path.leaf();
    return ByteBuffer.allocate(HEADER_BYTES + path.siblings().length + end.length)
        .put(MAGIC)
        .put((byte) VERSION)
        .put((byte) (present ? PRESENT : end.length == 0 ? EMPTY : NEIGHBOUR))
        .putShort((short) (path.siblings().length / WORD_BYTES))
        .put(path.key())
        .put(path.siblings())
        .put(end)
        .array();
  }

  public static Proof read(byte[] bytes) {
    ProofInput in = new ProofInput(bytes, 0);
    if (!Arrays.equals(in.take(MAGIC.length), MAGIC)) {
      throw in.malformed("it does not start with NMTE");
    }
    int version = in.u8();
    if (version != VERSION) {
      throw new InvalidProofException(
          Reason.UNKNOWN_VERSION,
          "the proof has version " + version + ", and this release reads " + VERSION);
    }
    int kind = in.u8();
    int depth = in.u8() << Byte.SIZE | in.u8();
    if (kind > NEIGHBOUR || depth > MAX_DEPTH) {
      throw in.malformed("its kind or its depth is impossible");
    }
    byte[] key = in.take(WORD_BYTES);
    List<Part> nodes = readPath(in, key, depth, kind == EMPTY);
    if (kind == PRESENT) {
      int valueBytes = bytes.length - HEADER_BYTES - depth * WORD_BYTES;
      nodes.add(new ProofParts.Entry(key, in.take(valueBytes)));
    } else if (kind == NEIGHBOUR) {
      nodes.add(new ProofParts.HashedLeaf(in.take(WORD_BYTES), in.take(WORD_BYTES)));
    } else if (depth == 0) {
      nodes.add(new ProofParts.Empty());
    }
    in.requireEnd();
    List<byte[]> absentKeys = kind == PRESENT ? List.of() : List.of(key);
    return new ProofParts(Scheme.SHA256, absentKeys, List.of(), nodes).toProof();
  }

  /** A path that ends in an empty half is written as a chain that turns into its last sibling. */
  private static List<Part> readPath(ProofInput in, byte[] key, int depth, boolean endsEmpty) {
    List<Part> nodes = new ArrayList<>();
    StringBuilder chain = new StringBuilder();
    for (int level = 0; level < depth; level++) {
      byte[] sibling = in.take(WORD_BYTES);
      int bit = Bits.get(key, level);
      if (Arrays.equals(sibling, NO_SIBLING)) {
        chain.append(bit);
        continue;
      }
      boolean turnsAway = endsEmpty && level == depth - 1;
      if (turnsAway) {
        chain.append(1 - bit);
      }
      if (!chain.isEmpty()) {
        nodes.add(new ProofParts.Chain(chain.toString()));
        chain.setLength(0);
      }
      if (turnsAway) {
        nodes.add(new ProofParts.Hidden(sibling));
      } else {
        nodes.add(
            bit == 0 ? new ProofParts.RightHidden(sibling) : new ProofParts.LeftHidden(sibling));
      }
    }
    if (!chain.isEmpty()) {
      throw in.malformed("the last sibling is empty");
    }
    return nodes;
  }
}
