package dev.nomt4j.trie;

import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.verify.ChangeClaims;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a series of {@link ChangeProof}s holds every change between two trusted roots, and
 * nothing else. Any proof whose range includes {@link #nextKey} will do, so they may come from
 * different peers, and may overlap. For one thread at a time.
 *
 * <pre>{@code
 * ChangeVerifier verifier = new ChangeVerifier(scheme, oldRoot, newRoot);
 * while (!verifier.isComplete()) {
 *   verifier.accept(ChangeProof.fromBytes(peer.changesAt(verifier.nextKey()))).forEach(this::apply);
 * }
 * }</pre>
 */
public final class ChangeVerifier {
  private final Scheme scheme;
  private final Root oldRoot;
  private final Root newRoot;
  private @Nullable InclusiveRange missing;

  /** Starts at the lowest key, and ends at the highest. */
  public ChangeVerifier(Scheme scheme, Root oldRoot, Root newRoot) {
    this(scheme, oldRoot, newRoot, InclusiveRange.all(scheme));
  }

  /**
   * Covers only the keys from one to another, both included.
   *
   * @throws IllegalArgumentException if a key has the wrong length, or the last is below the first
   */
  public ChangeVerifier(
      Scheme scheme, Root oldRoot, Root newRoot, byte[] firstKey, byte[] lastKey) {
    this(scheme, oldRoot, newRoot, InclusiveRange.of(scheme, firstKey, lastKey));
  }

  private ChangeVerifier(Scheme scheme, Root oldRoot, Root newRoot, InclusiveRange range) {
    this.scheme = scheme;
    this.oldRoot = Objects.requireNonNull(oldRoot);
    this.newRoot = Objects.requireNonNull(newRoot);
    this.missing = range;
  }

  /** Returns whether the proofs so far reach the last key. */
  public boolean isComplete() {
    return missing == null;
  }

  /**
   * Returns the lowest key that no proof has covered: the one to ask a peer for.
   *
   * @throws IllegalStateException if the changes are complete
   */
  public byte[] nextKey() {
    return missing().first().clone();
  }

  /**
   * Checks the next proof, and returns its changes from {@link #nextKey} up to the last key, in key
   * order. A null value is a delete. The list and its arrays are the caller's.
   *
   * @throws InvalidProofException if it is of other roots, leaves a gap, or has a change omitted,
   *     added or altered. Nothing changes then, and another proof may be tried.
   * @throws IllegalStateException if the changes are complete
   */
  public List<KeyValue> accept(ChangeProof proof) {
    InclusiveRange wanted = missing();
    if (proof.scheme() != scheme) {
      throw new InvalidProofException(
          Reason.ROOT_MISMATCH, "the proof's scheme is " + proof.scheme() + ", not " + scheme);
    }
    ChangeClaims claims = ChangeClaims.check(proof.encoded);
    if (!claims.oldRoot().equals(oldRoot) || !claims.newRoot().equals(newRoot)) {
      throw new InvalidProofException(
          Reason.ROOT_MISMATCH,
          "the changes lead from the root %s to %s, not from %s to %s"
              .formatted(claims.oldRoot(), claims.newRoot(), oldRoot, newRoot));
    }
    InclusiveRange range = proof.encoded.range();
    if (!range.contains(wanted.first())) {
      throw new InvalidProofException(
          Reason.UNPROVEN, "the proof leaves a gap at the key " + Bits.hex(wanted.first()));
    }
    List<KeyValue> changes = claims.changes();
    changes.removeIf(change -> !wanted.contains(change.key()));
    missing = wanted.above(range.last());
    return changes;
  }

  private InclusiveRange missing() {
    if (missing == null) {
      throw new IllegalStateException("the proofs already cover every key");
    }
    return missing;
  }
}
