package dev.nomt4j.cli.proof;

import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.FormatOptions;
import dev.nomt4j.cli.input.table.RowKey;
import dev.nomt4j.cli.input.table.TargetColumn;
import dev.nomt4j.cli.output.ColumnHeading;
import dev.nomt4j.cli.output.RowWriter;
import dev.nomt4j.sql.ProvenRows;
import dev.nomt4j.sql.table.Column;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.Row;
import java.sql.JDBCType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks what a proof of rows is about, which its maker chose, and prints the rows. */
public final class ProvenTable {
  private ProvenTable() {}

  /** Tells whether the rows are those of a key, given as text, or of a whole table for no key. */
  public static boolean isAbout(ProvenRows proven, String table, List<String> key) {
    List<TargetColumn> keyColumns = new ArrayList<>();
    for (String name : proven.table().primaryKey()) {
      for (Column column : proven.table().columns()) {
        if (column.name().equals(name)) {
          TargetColumn.Kind kind = TargetColumn.Kind.of(jdbcType(column));
          keyColumns.add(new TargetColumn(name, kind, column.type().scale(), false, true));
        }
      }
    }
    return table.equalsIgnoreCase(proven.table().name())
        && RowKey.spells(keyColumns, key, proven.key());
  }

  public static void print(ProvenRows proven, Console console, FormatOptions format) {
    List<ColumnHeading> headings =
        proven.table().columns().stream()
            .map(column -> ColumnHeading.of(column.name(), jdbcType(column)))
            .toList();
    RowWriter writer = format.writer(console, headings);
    for (Row row : proven.rows()) {
      writer.row(
          IntStream.range(0, headings.size()).<@Nullable String>mapToObj(row::text).toList());
    }
    writer.finish();
  }

  private static int jdbcType(Column column) {
    ColumnType.Kind kind = column.type().kind();
    return (kind == ColumnType.Kind.UUID ? JDBCType.OTHER : JDBCType.valueOf(kind.name()))
        .getVendorTypeNumber();
  }
}
