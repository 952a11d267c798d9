/**
 * Operations on a whole state: {@code Import}, {@code Compaction}, {@code Backup} and {@code
 * StoreCheck}.
 *
 * <p>All stream keys in order, in bounded memory. {@code TrieBuilder} recomputes the trie from such
 * a stream, and {@code TreeCopier} writes new trees beside it.
 *
 * <p>Import and compaction hold the writer lock and the page lock, and end in a checkpoint's last
 * steps. Backup and check only read a view, while commits go on. Start at {@code TreeCopier}.
 */
@NullMarked
package dev.nomt4j.internal.maintenance;

import org.jspecify.annotations.NullMarked;
