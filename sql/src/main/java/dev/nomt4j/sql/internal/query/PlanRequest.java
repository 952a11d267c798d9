package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.value.Names;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a plan depends on, apart from statistics.
 *
 * @param target the table that {@link #TARGET} stands for
 * @param inputs the columns of each table of given rows; see {@link #input}
 */
public record PlanRequest(
    Catalog catalog,
    QueryText text,
    QueryPurpose purpose,
    @Nullable TableDef target,
    List<List<ColumnDef>> inputs) {
  /** The table that a statement writes, with {@link #ROW} after its columns. */
  public static final String TARGET = Names.HIDDEN + "target";

  /** A column that holds the row itself. Selecting it also rules out aggregation. */
  public static final String ROW = Names.HIDDEN + "row";

  /** Returns the name of a table of given rows. */
  public static String input(int index) {
    return Names.HIDDEN + "rows" + index;
  }
}
