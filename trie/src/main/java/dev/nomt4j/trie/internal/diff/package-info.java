/**
 * Compares two states by walking their tries side by side, and passing over every subtree that they
 * share.
 *
 * <p>A {@code NodePair} is one place in both tries. Each of its two {@code TrieNode}s is either a
 * {@code RowSlice} of a stored page or, further down, a {@code LeafRun}. The two tries may have
 * different thresholds, so a pair may have one of each. A walk holds only the nodes along its path,
 * so its memory is bounded however much differs.
 *
 * <p>{@code TrieDiff} lists the keys that differ, and {@code prove.ChangeProofWriter} proves them.
 * Nothing here is thread-safe. Start at {@code NodePair}.
 */
@NullMarked
package dev.nomt4j.trie.internal.diff;

import org.jspecify.annotations.NullMarked;
