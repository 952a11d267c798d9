/**
 * Connections, transactions and commits, without JDBC.
 *
 * <p>Start at {@code Client}, which runs one connection's statements on its {@code ConnectionBase}:
 * the store's head, a caller's session or a caller's snapshot. A {@code Database} holds what all
 * connections share. {@code TransactionCommitter} checks a transaction against what has been
 * committed since it began ({@code Conflicts}), writes it, and tells the listeners ({@code
 * ChangeEvents}).
 *
 * <p>Locks are taken in this order: the client's monitor, which {@code jdbc} takes; the committer's
 * commit lock; the store's writer lock; and the publish lock of {@code TableStores}. The last two
 * are in that order because a listener of the store runs under the writer lock, and may read
 * tables.
 *
 * <p>An open transaction holds no lock. A write in autocommit at the head holds the commit lock
 * from before it reads, so it conflicts with no other transaction. A commit into a caller's session
 * takes no writer lock, and takes the commit lock only if it changes the schema or a table outside
 * the store.
 */
@NullMarked
package dev.nomt4j.sql.internal.engine;

import org.jspecify.annotations.NullMarked;
