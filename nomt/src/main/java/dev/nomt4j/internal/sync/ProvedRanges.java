package dev.nomt4j.internal.sync;

import dev.nomt4j.internal.read.KeyValueChecks;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Lookup;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.verify.ChangeClaims;
import dev.nomt4j.trie.internal.verify.Claims;
import dev.nomt4j.trie.internal.verify.EncodedChangeProof;
import dev.nomt4j.trie.internal.verify.EncodedProof;
import dev.nomt4j.trie.internal.verify.ProofTrieHasher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a chunk or a change proof shows, if its roots can be trusted. That is for the caller to say.
 *
 * @param oldRoot the root that the entries are changes to, or null if they are all that there is
 * @param entries those of all the ranges, in key order
 */
record ProvedRanges(
    @Nullable Root oldRoot, Root root, List<InclusiveRange> ranges, List<KeyValue> entries) {
  private static final Comparator<KeyValue> BY_KEY =
      Comparator.comparing(KeyValue::key, Arrays::compareUnsigned);

  /**
   * Decodes and hashes a proof of either kind.
   *
   * @throws InvalidProofException if it is malformed, or does not show what it claims
   */
  static ProvedRanges check(Scheme scheme, byte[] bytes) {
    ProvedRanges proved =
        EncodedChangeProof.startsAsOne(bytes) ? changes(scheme, bytes) : chunk(scheme, bytes);
    for (KeyValue entry : proved.entries) {
      byte[] value = entry.value();
      if (value != null && value.length > KeyValueChecks.MAX_VALUE_BYTES) {
        throw new InvalidProofException(
            Reason.TOO_LARGE,
            "a value is at most 64 MiB, and the proof has one of " + value.length);
      }
    }
    return proved;
  }

  List<KeyValue> entriesIn(InclusiveRange range) {
    int first = Collections.binarySearch(entries, new KeyValue(range.first(), null), BY_KEY);
    int last = Collections.binarySearch(entries, new KeyValue(range.last(), null), BY_KEY);
    return entries.subList(first < 0 ? ~first : first, last < 0 ? ~last : last + 1);
  }

  private static ProvedRanges changes(Scheme scheme, byte[] bytes) {
    EncodedChangeProof proof = new EncodedChangeProof(bytes);
    checkScheme(scheme, proof.scheme());
    ChangeClaims claims = ChangeClaims.check(proof);
    return new ProvedRanges(
        claims.oldRoot(), claims.newRoot(), List.of(proof.range()), claims.changes());
  }

  private static ProvedRanges chunk(Scheme scheme, byte[] bytes) {
    EncodedProof proof = EncodedProof.ofProof(bytes);
    checkScheme(scheme, proof.scheme());
    if (proof.ranges().isEmpty()) {
      throw Claims.unproven("a range of keys");
    }
    Root root = ProofTrieHasher.root(proof, List.of());
    Claims claims = Claims.check(proof);
    List<KeyValue> entries = new ArrayList<>(claims.entryCount());
    for (int index = 0; index < claims.entryCount(); index++) {
      Lookup.Present entry = claims.entry(index);
      entries.add(new KeyValue(entry.key(), entry.value()));
    }
    return new ProvedRanges(null, root, proof.ranges(), entries);
  }

  private static void checkScheme(Scheme expected, Scheme found) {
    if (found != expected) {
      throw new InvalidProofException(
          Reason.ROOT_MISMATCH, "the proof's scheme is " + found + ", not " + expected);
    }
  }
}
