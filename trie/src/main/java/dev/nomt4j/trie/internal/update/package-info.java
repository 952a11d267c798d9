/**
 * Computes the root that follows from a block's changes.
 *
 * <p>{@code TrieUpdater} cuts the block into tasks. Each runs in an {@code UpdateWorkspace}: it
 * walks down the known rows, rehashes the {@code LeafSubtrees} below them from their keys, and
 * walks back up. Tasks share nothing but the row cache. Start at {@code TrieUpdater.update}.
 */
@NullMarked
package dev.nomt4j.trie.internal.update;

import org.jspecify.annotations.NullMarked;
