package dev.nomt4j.trie;

import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.verify.Claims;
import dev.nomt4j.trie.internal.verify.EncodedProof;
import dev.nomt4j.trie.internal.verify.ProofTrieHasher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a state that a proof has shown to be under a root. Immutable, and every array that it
 * returns is a copy.
 *
 * <p>Whoever made the proof chose what it covers, so ask for the keys and ranges that you need. A
 * key of the wrong length gives an {@link IllegalArgumentException}.
 */
public final class VerifiedProof {
  private final Scheme scheme;
  private final Root root;
  final Claims claims;

  VerifiedProof(EncodedProof proof, Root root) {
    Root actual = ProofTrieHasher.root(proof, List.of());
    if (!actual.equals(root)) {
      throw new InvalidProofException(
          Reason.ROOT_MISMATCH, "the proof leads to the root " + actual + ", not to " + root);
    }
    this.scheme = proof.scheme();
    this.root = root;
    this.claims = Claims.check(proof);
  }

  /** Returns the scheme of the state. */
  public Scheme scheme() {
    return scheme;
  }

  /** Returns the root that the proof was checked against. */
  public Root root() {
    return root;
  }

  /** Returns a key's value, its absence, or that the proof does not cover it. */
  public Lookup lookup(byte[] key) {
    Bits.checkKey(scheme, key);
    int index = claims.indexOf(key);
    if (index >= 0) {
      return claims.entry(index);
    }
    return claims.covers(key) ? new Lookup.Absent(key.clone()) : new Lookup.NotCovered(key.clone());
  }

  /**
   * Returns a key's value, or null if it is proved to have none.
   *
   * @throws NotCoveredException if the proof does not cover the key
   */
  public byte @Nullable [] get(byte[] key) {
    Lookup lookup = lookup(key);
    if (lookup instanceof Lookup.NotCovered) {
      throw new NotCoveredException("the proof does not cover the key " + Bits.hex(key));
    }
    return lookup instanceof Lookup.Present present ? present.value() : null;
  }

  /**
   * Returns, in key order, all the entries from one bound, included, to another, excluded. A bound
   * may have any length, and null leaves that end open.
   *
   * @throws NotCoveredException unless the proof covers the whole range
   */
  public List<Lookup.Present> between(byte @Nullable [] from, byte @Nullable [] to) {
    return entries(InclusiveRange.between(scheme, from, to));
  }

  /**
   * Returns, in key order, all the entries whose keys start with a prefix.
   *
   * @throws NotCoveredException unless the proof covers all such keys
   */
  public List<Lookup.Present> withPrefix(byte[] prefix) {
    return entries(InclusiveRange.prefix(scheme, prefix));
  }

  /**
   * Returns, in key order, each key that the proof shows to be present, and each that it names as
   * absent. The state may have other keys between them.
   */
  public List<Lookup> keys() {
    List<Lookup> keys = new ArrayList<>();
    for (int index = 0; index < claims.entryCount(); index++) {
      keys.add(claims.entry(index));
    }
    claims.absentKeys().forEach(key -> keys.add(new Lookup.Absent(key.clone())));
    keys.sort(Comparator.comparing(Lookup::key, Arrays::compareUnsigned));
    return keys;
  }

  List<Lookup.Present> entries(@Nullable InclusiveRange span) {
    List<Lookup.Present> entries = new ArrayList<>();
    if (span != null) {
      requireCovered(span);
      int end = claims.countUpTo(span.last());
      for (int index = claims.countBelow(span.first()); index < end; index++) {
        entries.add(claims.entry(index));
      }
    }
    return entries;
  }

  void requireCovered(InclusiveRange span) {
    InclusiveRange range = claims.rangeAround(span.first());
    if (range == null || !range.contains(span.last())) {
      throw new NotCoveredException("the proof does not cover all the keys " + span);
    }
  }
}
