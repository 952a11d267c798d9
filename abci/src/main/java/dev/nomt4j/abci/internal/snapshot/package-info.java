/**
 * State sync, as CometBFT's numbered chunks.
 *
 * <p>Start at {@code ChunkFormat}, which has the bytes. {@code SnapshotShelf} keeps the heights on
 * offer, each as a {@code ChunkedSnapshot}, which is an open snapshot of the store and takes no
 * files. {@code SnapshotRestore} is the other end, and feeds a {@code ResumableSync}.
 */
@NullMarked
package dev.nomt4j.abci.internal.snapshot;

import org.jspecify.annotations.NullMarked;
