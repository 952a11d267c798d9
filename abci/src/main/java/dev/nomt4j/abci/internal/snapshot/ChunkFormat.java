package dev.nomt4j.abci.internal.snapshot;

import com.google.protobuf.ByteString;
import dev.nomt4j.Nomt;
import dev.nomt4j.abci.internal.wire.Abci.SnapshotOffer;
import dev.nomt4j.abci.internal.wire.Digests;

/**
 * Format 1 of a snapshot. Its bytes depend on the state alone, so all nodes offer the same.
 *
 * <p>The state is cut into proofs of ranges, from the lowest key up, each with as many keys and
 * values as fit {@link #RANGE_BYTES}. A proof with a long value is too large for one of CometBFT's
 * messages, so each is cut into parts of {@link #PART_BYTES}.
 *
 * <pre>
 * chunk     1 if more parts of the proof follow, else 0; then a part
 * metadata  the SHA-256 of each chunk
 * hash      the SHA-256 of the metadata
 * </pre>
 *
 * <p>Only the proofs are checked against the app hash. The metadata says whom to blame: a chunk
 * that does not match it is its sender's fault, and a false proof that does is the snapshot's.
 */
final class ChunkFormat {
  static final int NUMBER = 1;
  static final int RANGE_BYTES = 1 << 20;
  static final int PART_BYTES = 4 << 20;

  /** The longest value, and the rest of its proof. */
  static final int MAX_PROOF_BYTES = Nomt.MAX_VALUE_BYTES + RANGE_BYTES;

  /** CometBFT disconnects a peer that offers more. */
  static final int MAX_CHUNKS = 100_000;

  private ChunkFormat() {}

  static int partsOf(byte[] proof) {
    return (proof.length + PART_BYTES - 1) / PART_BYTES;
  }

  static byte[] chunk(byte[] proof, int part) {
    int from = part * PART_BYTES;
    int length = Math.min(PART_BYTES, proof.length - from);
    byte[] chunk = new byte[1 + length];
    chunk[0] = (byte) (from + length < proof.length ? 1 : 0);
    System.arraycopy(proof, from, chunk, 1, length);
    return chunk;
  }

  static boolean endsProof(ByteString chunk) {
    return chunk.byteAt(0) == 0;
  }

  static ByteString part(ByteString chunk) {
    return chunk.substring(1);
  }

  static SnapshotOffer offer(long height, ByteString digests) {
    return SnapshotOffer.newBuilder()
        .setHeight(height)
        .setFormat(NUMBER)
        .setChunks(digests.size() / Digests.BYTES)
        .setHash(digest(digests.toByteArray()))
        .setMetadata(digests)
        .build();
  }

  static boolean isWellFormed(SnapshotOffer offer) {
    ByteString digests = offer.getMetadata();
    return offer.getChunks() > 0
        && (long) offer.getChunks() * Digests.BYTES == digests.size()
        && offer.getHash().equals(digest(digests.toByteArray()));
  }

  static boolean matches(SnapshotOffer offer, int index, ByteString chunk) {
    int from = index * Digests.BYTES;
    return !chunk.isEmpty()
        && digest(chunk.toByteArray())
            .equals(offer.getMetadata().substring(from, from + Digests.BYTES));
  }

  static ByteString digest(byte[] bytes) {
    return ByteString.copyFrom(Digests.sha256(bytes));
  }
}
