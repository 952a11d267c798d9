package dev.nomt4j.sql;

import dev.nomt4j.sql.internal.proof.ClaimFormat;
import dev.nomt4j.sql.internal.proof.RowClaim;
import dev.nomt4j.sql.internal.value.Collations;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Root;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Evidence of one row of a table, of its absence, or of all of a table's rows. It includes the
 * table's definition, so checking it takes only a root. Immutable.
 */
public final class RowProof {
  private final RowClaim claim;

  RowProof(RowClaim claim) {
    this.claim = claim;
  }

  /**
   * Reads the binary form.
   *
   * @throws InvalidProofException if it is malformed
   */
  public static RowProof fromBytes(byte[] bytes) {
    return new RowProof(ClaimFormat.fromBytes(bytes));
  }

  /**
   * Reads the JSON form.
   *
   * @throws InvalidProofException if it is malformed
   */
  public static RowProof fromJson(String json) {
    return new RowProof(ClaimFormat.fromJson(json));
  }

  /** Returns the binary form, which starts with {@code NMTR}. */
  public byte[] toBytes() {
    return ClaimFormat.toBytes(claim);
  }

  /** Returns the JSON form: an object with {@code rowProof}, the version, as its first member. */
  public String toJson() {
    return ClaimFormat.toJson(claim);
  }

  /** As {@link #verify(Root, byte[], Map)}, with no key prefix and only the built-in collations. */
  public ProvenRows verify(Root root) {
    return verify(root, new byte[0]);
  }

  /** As {@link #verify(Root, byte[], Map)}, with only the built-in collations. */
  public ProvenRows verify(Root root, byte[] keyPrefix) {
    return verify(root, keyPrefix, Map.of());
  }

  /**
   * Checks the proof against a root and a key prefix that the caller trusts. Whoever made the proof
   * chose the table and the key, so look at those in the result.
   *
   * @param collations any of the user's own that the primary key has
   * @throws InvalidProofException if the proof is of another root, or does not show what it claims
   */
  public ProvenRows verify(
      Root root, byte[] keyPrefix, Map<String, UnaryOperator<String>> collations) {
    Collations known = new Collations();
    collations.forEach(known::register);
    RowClaim.Verified verified = claim.verify(root, keyPrefix, known);
    return new ProvenRows(verified.table(), verified.key(), verified.rows());
  }
}
