package dev.nomt4j.cli.input.table;

import dev.nomt4j.cli.input.CsvFile.Row;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Where a delimited file starts, and which of its fields hold which columns of a table.
 *
 * @param row the header, or the first row of a file that has none
 * @param width how many fields each row has
 * @param columns the table's columns by their position in the file
 */
record TableHeader(Row row, int width, SortedMap<Integer, TargetColumn> columns) {

  /** Takes the table's own order, and the delimiter that gives the first line as many fields. */
  static TableHeader assume(List<Row> opening, List<TargetColumn> table) {
    Row first = opening.get(0);
    Row row =
        opening.stream()
            .filter(r -> r.line() == first.line() && r.fields().size() >= table.size())
            .findFirst()
            .orElse(first);
    SortedMap<Integer, TargetColumn> columns = new TreeMap<>();
    table.forEach(column -> columns.put(columns.size(), column));
    return new TableHeader(row, table.size(), columns);
  }

  /** Tells whether a row is this header again, as where files have been joined. */
  boolean isRepeatedBy(Row other) {
    for (int i = 0; i < width; i++) {
      if (!other.text(i).replace("\uFEFF", "").equals(row.text(i))) {
        return false;
      }
    }
    // In one column, a value is too likely to be its own name.
    return width > 1;
  }
}
