/**
 * Replicated SQL: a chain whose transactions are signed scripts. It needs {@code nomt4j-sql}.
 *
 * <p>Start at {@link dev.nomt4j.abci.sql.SqlApplication}. A client makes its transactions with
 * {@link dev.nomt4j.abci.sql.SqlTransaction}.
 */
@NullMarked
package dev.nomt4j.abci.sql;

import org.jspecify.annotations.NullMarked;
