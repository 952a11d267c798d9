/**
 * Reads one state that never changes.
 *
 * <p>A {@code StateView} is a chain of layers over a version of the trees, and retains both. It
 * asks the uncommitted layers, then the resident head by way of {@code ResidentReads}, then {@code
 * BackloggedTrees}. {@code MergedCursor} walks them as one. A caller's session or snapshot reaches
 * its view through a {@code Lease}, so that a close which races with a read takes effect when the
 * read ends. {@code Leases} finds those that were never closed.
 *
 * <p>An {@code IndirectState} stands in for the trees. An {@code ArchivedState} is a height of the
 * archive. A {@code LoggedState} differs from the trees by more than fits in memory. It reads
 * {@code LoggedChanges} in place, and has a {@code DerivedTrie}. Its readers take its locks, the
 * trie's before the log's.
 *
 * <p>No other read takes a lock, and none waits for the writer. Start at {@code StateView.get}.
 */
@NullMarked
package dev.nomt4j.internal.read;

import org.jspecify.annotations.NullMarked;
