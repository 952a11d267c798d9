package dev.nomt4j.sql.table;

import org.jspecify.annotations.Nullable;

/**
 * A committed change of one column of a table that was already there.
 *
 * @param table the table's definition from now on
 * @param before the column as it was, or null if it was added
 * @param after the column from now on, or null if it was dropped
 */
public record ColumnChange(Table table, @Nullable Column before, @Nullable Column after) {}
