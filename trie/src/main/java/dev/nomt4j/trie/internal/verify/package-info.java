/**
 * Decodes and checks proofs and witnesses. This is the code that a light client trusts, together
 * with {@code HashPlan} and the kernels.
 *
 * <p>{@code ProofFormat} has the layout. A proof passes three checks. {@code EncodedProof} and
 * {@code ProofTrieReader} refuse bytes that are not the one encoding of a pruned trie. {@code
 * ProofTrieHasher} recomputes the root. {@code Claims} makes sure that no hidden subtree could hold
 * a key that is claimed absent, or that lies in a claimed range.
 *
 * <p>A change proof has two pruned tries. {@code EncodedChangeProof} and {@code ChangeTrieReader}
 * check its bytes, and {@code ChangeClaims} computes both roots and lists what differs.
 *
 * <p>All input is untrusted: each length is checked before memory is taken for it. Start at {@code
 * ProofFormat}, then {@code dev.nomt4j.trie.Proof.verify}.
 */
@NullMarked
package dev.nomt4j.trie.internal.verify;

import org.jspecify.annotations.NullMarked;
