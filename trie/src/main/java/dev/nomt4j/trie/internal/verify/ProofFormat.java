package dev.nomt4j.trie.internal.verify;

import dev.nomt4j.trie.Scheme;
import java.util.List;

/**
 * The binary form of proofs and witnesses: what is claimed, then a pruned trie in preorder.
 *
 * <pre>
 * proof:    "NMTP" | body
 * witness:  "NMTW" | body | varint n | n * (key | varint 0 to delete, or length + 1 | value)
 * body:     u8 version | u8 scheme | varint n | n * absent key
 *           | varint n | n * (first key | last key) | node
 *
 * node:     EMPTY                               only as the whole trie
 *           HIDDEN       | hash
 *           BRANCH       | left node | right node
 *           LEFT_HIDDEN  | hash | right node
 *           RIGHT_HIDDEN | hash | left node
 *           CHAIN        | u8 n | n bits | node   n branches that each have an empty half
 *           ENTRY        | key | varint length | value
 *           HASHED_LEAF  | key | hash of the value
 *           SHORT_LEAF   | key | varint length | value   JAM's leaf of up to 32 bytes
 * </pre>
 *
 * <p>An entry claims its key; the other two leaves are neighbours, and claim nothing.
 *
 * <p>A change proof has two pruned tries, the old and the new, laid over each other:
 *
 * <pre>
 * changes:  "NMTC" | u8 version | u8 scheme | first key | last key | pair
 *
 * pair:     BRANCH  | left pair | right pair
 *           CHANGED | old end | new end, or an ENTRY
 *           end                                 the same in both
 * end:      EMPTY, HIDDEN, HASHED_LEAF or SHORT_LEAF, as above
 * </pre>
 */
public final class ProofFormat {
  public static final int PROOF_MAGIC = 0x4E4D5450;
  public static final int WITNESS_MAGIC = 0x4E4D5457;
  public static final int CHANGES_MAGIC = 0x4E4D5443;
  static final int VERSION = 1;

  /** The schemes, by their number. */
  public static final List<Scheme> SCHEMES = List.of(Scheme.BLAKE3, Scheme.SHA256, Scheme.JAM);

  public static final int EMPTY = 0;
  public static final int HIDDEN = 1;
  public static final int BRANCH = 2;
  public static final int LEFT_HIDDEN = 3;
  public static final int RIGHT_HIDDEN = 4;
  static final int CHAIN = 5;
  public static final int ENTRY = 6;
  public static final int HASHED_LEAF = 7;
  public static final int SHORT_LEAF = 8;
  public static final int CHANGED = 9;

  private ProofFormat() {}
}
