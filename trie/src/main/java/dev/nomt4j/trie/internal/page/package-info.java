/**
 * The trie as it is stored: three levels at a time, each by its bottom row of eight hashes.
 *
 * <p>{@code TriePage} is the format, and {@code TrieSource} the store behind it. {@code
 * TriePageWalk} follows sorted keys down through stored rows and those of the {@code RowCache}.
 * {@code HashPlan} holds the rules of the three schemes: it collects the hashes that are needed,
 * and computes them in batches. {@code TriePageWrites} gathers the new rows.
 *
 * <p>The cache is shared, with a lock for each shard. The rest is one thread's scratch memory.
 * Start at {@code TriePage}, then {@code HashPlan}.
 */
@NullMarked
package dev.nomt4j.trie.internal.page;

import org.jspecify.annotations.NullMarked;
