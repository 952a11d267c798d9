/**
 * INSERT, UPDATE and DELETE. A write makes a new {@code TransactionState} from an old one, and
 * touches no store.
 *
 * <p>Start at {@code WriteBatch}. A {@code Modification}, which is an {@code Insertion} or an
 * {@code UpdateOrDelete}, first resolves to its full set of {@code RowDelta}s, so a statement does
 * not see its own writes. {@code Assignments}, {@code Upsert} and {@code RowNumbering} supply SET,
 * ON CONFLICT and generated keys. {@code Returning} wraps a write that gives rows, and a {@code
 * DrawingQuery} is a query that moves a sequence.
 *
 * <p>The batch checks NOT NULL, then CHECK ({@code TableRules}), then the unique keys ({@code
 * UniqueKeys}), and applies the rows. It does the same for the rows that cascades cause. {@code
 * ForeignKeys} are checked last, when all of the statement's rows are in. A batch that fails is
 * dropped, so nothing has to be undone.
 */
@NullMarked
package dev.nomt4j.sql.internal.write;

import org.jspecify.annotations.NullMarked;
