package dev.nomt4j.cli.input.table;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CodePage;
import dev.nomt4j.cli.input.CsvFile.Row;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.table.TargetColumn.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Makes up a table for a file: its header, the type of each column, and whether it has a key. */
public final class TableGuess {
  /** How many rows are searched for a repeated key. A later one fails the load. */
  private static final int KEY_ROWS = 1 << 20;

  /** Any text of this length fits in a key. */
  private static final int KEY_CHARS = 300;

  private static final Pattern LIKE_A_VALUE =
      Pattern.compile("(?i)[-+]?\\d[\\d.,:/ T-]*|0x\\p{XDigit}*");

  private final List<ColumnGuess> columns;
  private final LongStream.Builder keyHashes = LongStream.builder();
  private boolean firstCanBeKey = true;
  private long rows;

  TableGuess(TableHeader header, Spellings spellings) {
    columns =
        header.columns().values().stream()
            .map(column -> new ColumnGuess(column.name(), spellings))
            .toList();
  }

  /** Takes the first row that is as wide as most are, at the delimiter that most rows agree on. */
  static TableHeader findHeader(
      InputFile file, CodePage codePage, List<Row> opening, TableFile.Layout layout) {
    Map<List<Integer>, List<Row>> byShape = new LinkedHashMap<>();
    for (Row row : opening) {
      List<Integer> shape = List.of((int) row.delimiter(), row.fields().size());
      if (row.fields().size() > 1 && row.width() > 0) {
        byShape.computeIfAbsent(shape, none -> new ArrayList<>()).add(row);
      }
    }
    long lines = opening.stream().mapToLong(Row::line).distinct().count();
    List<Row> usual =
        byShape.values().stream()
            .filter(rows -> rows.get(0).line() == opening.get(0).line() || 2L * rows.size() > lines)
            .max(
                Comparator.<List<Row>>comparingInt(List::size)
                    .thenComparingInt(rows -> rows.get(0).fields().size()))
            .orElse(opening);
    // Spreadsheets pad a title with empty fields.
    Row first =
        usual.stream()
            .filter(row -> layout.noHeader() || usual.equals(opening) || named(row) > 1)
            .findFirst()
            .orElse(usual.get(0));
    try {
      return name(first, codePage, layout);
    } catch (BadInputException e) {
      throw file.error(first.line(), e.getMessage());
    }
  }

  private static long named(Row row) {
    return IntStream.range(0, row.width()).filter(i -> !row.text(i).isEmpty()).count();
  }

  private static TableHeader name(Row row, CodePage codePage, TableFile.Layout layout) {
    int width = layout.noHeader() ? row.fields().size() : row.width();
    List<String> ignored = layout.ignored().stream().map(HeaderSearch::fold).toList();
    SortedMap<Integer, TargetColumn> columns = new TreeMap<>();
    for (int i = 0; i < width; i++) {
      String name = layout.noHeader() ? "" : codePage.read(row.text(i)).strip();
      name = name.isEmpty() ? "column_" + (i + 1) : name.replaceAll("\\s+", " ");
      if (columns.isEmpty() && LIKE_A_VALUE.matcher(name).matches()) {
        throw new BadInputException(
            quote(name)
                + " is like a value, and not a column's name: add a header, or use --no-header");
      }
      if (!ignored.contains(HeaderSearch.fold(name))) {
        columns.put(i, new TargetColumn(name, Kind.TEXT, 0, true, false));
      }
    }
    if (columns.isEmpty()) {
      throw new BadInputException("there is no column to make a table of");
    }
    return new TableHeader(row, width, columns);
  }

  /** Takes a row's fields, one for each column. */
  void see(List<@Nullable String> fields) {
    for (int i = 0; i < fields.size(); i++) {
      String field = fields.get(i);
      boolean hasValue = columns.get(i).see(field);
      if (i == 0) {
        firstCanBeKey &= hasValue && field != null && field.length() <= KEY_CHARS;
        if (firstCanBeKey && rows++ < KEY_ROWS) {
          keyHashes.add(hash(String.valueOf(field)));
        }
      }
    }
  }

  /** FNV-1a. A collision costs only the choice of a key. */
  private static long hash(String text) {
    long hash = 0xCBF29CE484222325L;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x100000001B3L;
    }
    return hash;
  }

  public List<TargetColumn> columns() {
    return columns.stream().map(ColumnGuess::column).toList();
  }

  /** Returns each column's type in SQL. */
  public List<String> sqlTypes() {
    return columns.stream().map(ColumnGuess::sqlType).toList();
  }

  /** Tells whether each row has a value of its own in the first column. It can be asked once. */
  public boolean firstColumnIsKey() {
    TargetColumn first = columns.get(0).column();
    boolean measures = first.kind() == Kind.FLOATING || first.scale() > 0;
    long[] hashes = keyHashes.build().sorted().toArray();
    return firstCanBeKey
        && !measures
        && first.kind() != Kind.BOOLEAN
        && hashes.length > 0
        && IntStream.range(1, hashes.length).allMatch(i -> hashes[i] != hashes[i - 1]);
  }
}
