/**
 * Committed tables: their keys in a store, the built-in modules, and users' modules beside them.
 *
 * <p>Start at {@code KeyLayout}, which says where rows, definitions and index entries lie. {@code
 * TableStores} knows every place where a database keeps tables, and opens a {@code CommittedState}:
 * all of them at one moment. {@code StoredTables} reads the built-in modules' rows, and {@code
 * StoreModule} writes them. {@code CommitBatch} takes one transaction's writes to all of their
 * places.
 *
 * <p>Indexes and row counts are derived, and lie in aux. A {@code TableSummary} stamps them with
 * the hash of the table's subtree, which shows when they have to be rebuilt.
 *
 * <p>The publish lock of {@code TableStores} makes a commit that spans places atomic. Such a commit
 * holds it for writing, and a reader holds it only while it opens a {@code CommittedState}. A
 * database with no memory tables and no users' modules never takes it. It comes after the store's
 * writer lock: the {@code engine} package gives the whole order.
 */
@NullMarked
package dev.nomt4j.sql.internal.store;

import org.jspecify.annotations.NullMarked;
