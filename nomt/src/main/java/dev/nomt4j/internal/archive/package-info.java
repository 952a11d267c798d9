/**
 * Keeps every height readable, as differences from the trees of the last checkpoint.
 *
 * <p>Below that checkpoint, the {@code ArchiveTree} has a {@code PriorList} for each key and trie
 * page that has changed: the heights, and what it held before each. Above it, the {@code
 * ArchiveTail} indexes the commits that are still in memory by key and height. An {@code Archive}
 * is one of each. It never changes, and is published with the trees, so readers take no lock.
 *
 * <p>The tree is written under the page lock, through an {@code ArchiveEditor}: a checkpoint has
 * {@code ArchiveAppender} move the tail into it, a rollback has {@code ArchiveTruncation} cut it,
 * and {@code ArchiveSweep} drops what has been pruned. Start at {@code Archive}, then {@code
 * PriorList}.
 */
@NullMarked
package dev.nomt4j.internal.archive;

import org.jspecify.annotations.NullMarked;
