package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.sql.internal.engine.OpenRows;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.Collation;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.KeyFormat;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.Like;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A result of {@link DatabaseMetaData}, built row by row. */
final class MetaDataListing {
  private final List<ResultColumn> columns = new ArrayList<>();
  private final List<@Nullable Object[]> rows = new ArrayList<>();

  /** Takes the columns' names, with {@code #} after those of numbers and {@code ?} of booleans. */
  MetaDataListing(String heading) {
    for (String name : heading.split(" ", -1)) {
      ColumnType type =
          name.endsWith("#")
              ? ColumnTypes.INTEGER
              : name.endsWith("?") ? ColumnTypes.BOOLEAN : ColumnTypes.TEXT;
      columns.add(ResultColumn.of(name.replaceFirst("[#?]$", ""), type));
    }
  }

  /** Adds a row, whose last columns are NULL if there are too few values. */
  void add(@Nullable Object... values) {
    rows.add(
        Arrays.stream(Arrays.copyOf(values, columns.size()))
            .<@Nullable Object>map(Values::of)
            .toArray());
  }

  /** Returns the rows, sorted by some columns, which count from 1. */
  ResultSet sortedBy(NomtConnection connection, int... keys) {
    rows.sort(
        Comparator.comparing(
            row -> {
              ByteSink key = new ByteSink();
              IntStream.of(keys)
                  .forEach(
                      column -> KeyFormat.write(key, row[column - 1], Collation.BINARY, false));
              return key.toBytes();
            },
            Keys.ORDER));
    return new NomtResultSet(connection, null, new OpenRows(columns, rows.iterator()), 0);
  }

  /** Matches a LIKE pattern in any case. Null matches everything. */
  static Predicate<String> like(@Nullable String pattern) {
    if (pattern == null) {
      return name -> true;
    }
    String folded = Names.fold(pattern);
    return name -> Like.matches(Names.fold(name), folded, '\\');
  }
}
