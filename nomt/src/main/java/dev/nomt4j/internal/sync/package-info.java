/**
 * Brings a store to a trusted head from proofs that arrive in any order, over any number of runs.
 *
 * <p>The store itself is not touched until the end. A {@code SyncRun} checks each proof as {@code
 * ProvedRanges}, and appends what is new in it to the {@code SyncJournal}, a file of {@code
 * JournalRecord}s. {@code RangeHeads} knows which head each range of keys has reached, and is
 * rebuilt from those records after a restart. {@code RangeRequests} shares out what is missing
 * among the peers. When every range is at the target, {@code JournalMerge} reads the records in key
 * order, and {@code SyncInstaller} makes new trees of them, which one checkpoint installs.
 *
 * <p>Proofs are verified under no lock, and the journal is used under the writer lock. The monitor
 * of {@code RangeHeads} comes after that lock, and is never held during I/O. Start at {@code
 * SyncRun}.
 */
@NullMarked
package dev.nomt4j.internal.sync;

import org.jspecify.annotations.NullMarked;
