/**
 * Makes proofs and witnesses. A light client never runs this code, and need not trust it.
 *
 * <p>A {@code ProofRequest} becomes sorted {@code ProofPaths}. {@code ProofTrieWriter} writes the
 * pruned trie along them, reading through a {@code TrieView}. {@code RecordedTrieSource} keeps what
 * a witness has read for the update that follows it. {@code ChangeProofWriter} follows a walk
 * through two tries instead. Start at {@code Prover}.
 */
@NullMarked
package dev.nomt4j.trie.internal.prove;

import org.jspecify.annotations.NullMarked;
