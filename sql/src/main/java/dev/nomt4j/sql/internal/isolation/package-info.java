/**
 * The one implementation of transactions, over any module.
 *
 * <p>Start at {@code TransactionState}: a {@code CommittedState}, a catalog, and a {@code
 * PendingTable} for each table that has been written. It is immutable, and a write makes a new one
 * by adding a {@code TableDelta}. So a savepoint, a failed statement and an open result each need
 * only keep an earlier one.
 *
 * <p>A table's pending rows are a few sorted {@code PendingRun}s of {@code RowSlot}s. Runs of like
 * size are merged. A run is a {@code HeapRun} until the table's pending rows pass the connection's
 * limit, and then a {@code SpilledRun} in a temporary store. {@code TableReader} merges the runs
 * with the committed rows.
 *
 * <p>A {@code ReadSet} notes the reads that a commit must find unchanged, and {@code NumberDraws}
 * what a statement takes from sequences.
 *
 * <p>Nothing here takes a lock: one thread uses a transaction at a time. Conflicts between
 * transactions are found at commit, in the {@code engine} package.
 */
@NullMarked
package dev.nomt4j.sql.internal.isolation;

import org.jspecify.annotations.NullMarked;
