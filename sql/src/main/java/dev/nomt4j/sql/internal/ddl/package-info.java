/**
 * CREATE, DROP, ALTER and TRUNCATE. Each makes a new {@code TransactionState} from an old one, as a
 * write does, and so is transactional.
 *
 * <p>Start at {@code SchemaEditor}. {@code TableDraftEditor} adds a statement's columns and
 * constraints to a draft, and refuses those that make no sense. {@code TableAlteration} alters one
 * table: a change of its key, or the loss of a column, copies the rows to a new table number.
 * {@code ColumnAlteration} has ALTER COLUMN, {@code Removal} has DROP, TRUNCATE and CASCADE, and
 * {@code Sequences} has those. {@code Views} works out the columns of views, and refuses an
 * alteration that would break one.
 */
@NullMarked
package dev.nomt4j.sql.internal.ddl;

import org.jspecify.annotations.NullMarked;
