package dev.nomt4j.trie.internal.prove;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.page.HashPlan;
import dev.nomt4j.trie.internal.verify.ProofFormat;
import dev.nomt4j.trie.internal.verify.ProofOutput;
import java.util.Arrays;

/** The places in a proof that wait for hashes, so that those can be computed in batches. */
final class HashHoles {
  private final HashPlan plan;
  private final ProofOutput out;

  /** For each hole, its offset and its node. The offset is inverted where a top bit is dropped. */
  private int[] holes = new int[64];

  private int holeInts;

  HashHoles(HashPlan plan, ProofOutput out) {
    this.plan = plan;
    this.out = out;
  }

  int count() {
    return holeInts / 2;
  }

  void clear() {
    holeInts = 0;
  }

  /** Leaves room in the output for the hash of one of the plan's nodes. */
  void add(int node, boolean dropsTopBit) {
    if (holeInts == holes.length) {
      holes = Arrays.copyOf(holes, 2 * holeInts);
    }
    int offset = out.reserve(HashWords.BYTES);
    holes[holeInts++] = dropsTopBit ? ~offset : offset;
    holes[holeInts++] = node;
  }

  /** Runs the plan, and fills all the holes. */
  void fill() {
    plan.run();
    byte[] bytes = out.array();
    for (int i = 0; i < holeInts; i += 2) {
      int offset = holes[i] < 0 ? ~holes[i] : holes[i];
      plan.copyHash(holes[i + 1], bytes, offset);
      if (holes[i] < 0) {
        bytes[offset] &= 0x7F;
      }
    }
    clear();
  }

  /** Writes a leaf that is shown and not claimed, from a key that is followed by its cell. */
  void addNeighbour(Scheme scheme, byte[] bytes, int keyOffset, int cellLength) {
    int cell = keyOffset + scheme.keyLength();
    boolean embedded = scheme == Scheme.JAM && cellLength <= HashWords.BYTES;
    out.u8(embedded ? ProofFormat.SHORT_LEAF : ProofFormat.HASHED_LEAF);
    out.write(bytes, keyOffset, scheme.keyLength());
    if (embedded) {
      out.varint(cellLength);
      out.write(bytes, cell, cellLength);
    } else {
      add(plan.valueHash(bytes, cell, cellLength), false);
    }
  }
}
