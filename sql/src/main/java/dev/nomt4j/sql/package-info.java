/**
 * SQL over the authenticated state. Connect to {@code jdbc:nomt:/path/to/store}, or start at {@link
 * dev.nomt4j.sql.SqlDatabase} with a store of your own.
 *
 * <p>{@link dev.nomt4j.sql.NomtDriver} and {@link dev.nomt4j.sql.NomtDataSource} open a store by
 * its URL, and close it with its last connection. A {@code SqlDatabase} connects to the head, a
 * session or a snapshot of a store that the caller has opened. It also registers modules,
 * collations, hooks and listeners.
 *
 * <p>A {@link dev.nomt4j.sql.RowProof} shows a row, its absence or a whole table to someone who has
 * only the root.
 */
@NullMarked
package dev.nomt4j.sql;

import org.jspecify.annotations.NullMarked;
