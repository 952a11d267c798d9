package dev.nomt4j.cli.input.table;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CodePage;
import dev.nomt4j.cli.input.CsvDialect;
import dev.nomt4j.cli.input.CsvFile;
import dev.nomt4j.cli.input.CsvFile.Row;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.TextDecoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV or TSV file, as typed values for the columns of a table. */
public final class TableFile {
  private static final Pattern LIKE_NULL = Pattern.compile("(?i)#?n/?a|none|nil|nan|-+|\\?");

  private final InputFile file;
  private final CsvFile csv;
  private final Layout layout;
  private final TableHeader header;
  private final CodePage codePage;
  private final List<Integer> positions;
  private final DecimalMarks marks;
  private final List<FieldParser> parsers;
  private final boolean foldsLineEnds;
  private final boolean quotedEmptyIsNull;
  private long emptyRows;
  private long quotedNulls;
  private long doubtedLine;

  /**
   * What a user has said about a file's rows and columns.
   *
   * @param noHeader whether the file has no header, and all the table's columns in their order
   * @param ignored the names of the file's columns to pass over
   * @param keepEmptyRows whether a row of empty fields is a row of NULLs
   */
  public record Layout(boolean noHeader, List<String> ignored, boolean keepEmptyRows) {}

  /** A row's values, in the order of {@link #columns}. */
  public record Values(long line, List<@Nullable Object> values) {}

  /** Finds the header and matches it with {@code table}. */
  public TableFile(
      InputFile file,
      List<TargetColumn> table,
      CsvDialect dialect,
      Layout layout,
      Spellings spellings)
      throws IOException {
    TextDecoder text = file.text(dialect.encoding());
    this.file = file;
    this.layout = layout;
    this.codePage = new CodePage(file, text);
    this.csv = new CsvFile(file, text, dialect);
    if (csv.opening().isEmpty()) {
      throw file.error("the file is empty");
    }
    this.header =
        layout.noHeader()
            ? TableHeader.assume(csv.opening(), table)
            : new HeaderSearch(file, codePage, table, layout.ignored()).find(csv.opening());
    this.foldsLineEnds = csv.hasWindowsLineEnds() && !spellings.keepCr();
    this.quotedEmptyIsNull =
        !layout.noHeader() && spellings.nullText() == null && csv.quotesEverything(header.row());
    this.positions = List.copyOf(header.columns().keySet());
    this.marks = new DecimalMarks(header.row().delimiter());
    this.parsers = parsers(spellings, marks);
    requireNoDataAboveHeader(spellings);
    csv.start(header.row());
    if (!layout.noHeader()) {
      csv.next();
    }
  }

  private List<FieldParser> parsers(Spellings spellings, DecimalMarks evidence) {
    return header.columns().values().stream()
        .map(c -> new FieldParser(c, spellings, evidence))
        .toList();
  }

  /** Returns the table's columns that the file has. */
  public List<TargetColumn> columns() {
    return parsers.stream().map(FieldParser::column).toList();
  }

  /** Returns the next row, or null at the end. No row may be kept unless the end is reached. */
  public @Nullable Values next() {
    for (Row row = csv.next(); row != null; row = csv.next()) {
      if (isEmpty(row)) {
        boolean couldBeNulls =
            row.fields().size() >= header.width()
                && columns().stream().allMatch(TargetColumn::nullable);
        if (!couldBeNulls || !layout.keepEmptyRows()) {
          emptyRows += couldBeNulls ? 1 : 0;
          continue;
        }
      }
      csv.requireWidth(row, header.width());
      if (!layout.noHeader() && header.isRepeatedBy(row)) {
        throw file.error(
            row.line(),
            "the header comes again: remove it or, if this is a row, use --no-header --skip-lines "
                + header.row().line());
      }
      Values values = new Values(row.line(), parse(row));
      if (doubtedLine == 0 && marks.doubted() != null) {
        doubtedLine = row.line();
      }
      return values;
    }
    finish();
    return null;
  }

  private void finish() {
    String doubted = marks.doubted();
    if (doubted != null) {
      throw file.error(
          doubtedLine,
          quote(doubted) + " is ambiguous between semicolons: use --decimal point or comma");
    }
    if (emptyRows > 0) {
      file.notice("empty rows skipped: " + emptyRows + " (--keep-empty-rows loads them as NULLs)");
    }
    if (quotedNulls > 0) {
      file.notice(
          "every field is quoted, so \"\" is taken as NULL (with --null, it is empty text)");
    }
  }

  /** A quoted empty field that is empty text makes a row. */
  private boolean isEmpty(Row row) {
    return quotedEmptyIsNull ? row.width() == 0 : row.fields().stream().allMatch(Objects::isNull);
  }

  private List<@Nullable Object> parse(Row row) {
    List<@Nullable Object> values = new ArrayList<>(parsers.size());
    for (int i = 0; i < parsers.size(); i++) {
      try {
        String field = row.fields().get(positions.get(i));
        Object value = field == null ? null : parsers.get(i).parse(decode(field));
        boolean quotedNull =
            quotedEmptyIsNull && "".equals(value) && parsers.get(i).column().nullable();
        quotedNulls += quotedNull ? 1 : 0;
        values.add(quotedNull ? null : value);
      } catch (BadInputException e) {
        String column = quote(parsers.get(i).column().name());
        boolean likeNull = LIKE_NULL.matcher(row.text(positions.get(i))).matches();
        String remedy = likeNull ? ": if it stands for NULL, name it with --null" : "";
        throw file.error(row.line(), "column " + column + ": " + e.getMessage() + remedy);
      }
    }
    return values;
  }

  private String decode(String field) {
    String text = codePage.read(field);
    return foldsLineEnds ? text.replace("\r\n", "\n") : text;
  }

  /** A title is dropped, but a row is not: sorting a file can leave its header anywhere. */
  private void requireNoDataAboveHeader(Spellings spellings) {
    long headerLine = header.row().line();
    boolean skipped = false;
    for (Row row : csv.opening()) {
      if (row.line() < headerLine && row.delimiter() == header.row().delimiter()) {
        skipped = true;
        if (couldBeData(row, parsers(spellings, new DecimalMarks(row.delimiter())))) {
          throw file.error(
              row.line(),
              "this could be a row, but the header is on line %s: move it, or use --skip-lines %s"
                  .formatted(headerLine, headerLine - 1));
        }
      }
    }
    if (skipped) {
      file.notice("the header is on line " + headerLine + "; what is above it is skipped");
    }
  }

  /** Spreadsheets pad a title with empty fields, so one text alone in a wide row is a title. */
  private boolean couldBeData(Row row, List<FieldParser> trial) {
    if (row.fields().size() < header.width()) {
      return false;
    }
    try {
      List<Object> filled =
          IntStream.range(0, trial.size())
              .filter(i -> !row.text(positions.get(i)).isEmpty())
              .mapToObj(i -> trial.get(i).parse(row.text(positions.get(i))))
              .filter(Objects::nonNull)
              .toList();
      return filled.size() >= Math.min(2, trial.size())
          || !filled.stream().allMatch(String.class::isInstance);
    } catch (BadInputException e) {
      return false;
    }
  }
}
