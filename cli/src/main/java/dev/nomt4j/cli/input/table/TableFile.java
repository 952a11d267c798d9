package dev.nomt4j.cli.input.table;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CodePage;
import dev.nomt4j.cli.input.CopyText;
import dev.nomt4j.cli.input.CsvDialect;
import dev.nomt4j.cli.input.CsvFile;
import dev.nomt4j.cli.input.CsvFile.Row;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.TextDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV or TSV file, as typed values for the columns of a table. */
public final class TableFile implements Closeable {
  private static final Pattern LIKE_NULL = Pattern.compile("(?i)#?n/?a|none|nil|nan|-+|\\?");

  private final InputFile file;
  private final CsvFile csv;
  private final RowsAhead rows;
  private final Backslashes backslashes;
  private final @Nullable TableGuess guess;
  private final Layout layout;
  private final TableHeader header;
  private final CodePage codePage;
  private final List<Integer> positions;
  private final DecimalMarks marks;
  private final List<FieldParser> parsers;
  private final boolean foldsLineEnds;
  private final boolean quotedEmptyIsNull;
  private boolean hasRows;
  private long emptyRows;
  private long quotedNulls;
  private long doubtedLine;

  /**
   * What a user has said about a file's rows and columns.
   *
   * @param noHeader whether the file has no header, and all the table's columns in their order
   * @param ignored the names of the file's columns to pass over
   * @param keepEmptyRows whether a row of empty fields is a row of NULLs
   * @param escapes what a backslash means, or null to find that from the file
   */
  public record Layout(
      boolean noHeader, List<String> ignored, boolean keepEmptyRows, @Nullable Escapes escapes) {}

  /** Whether a file is in the text format of PostgreSQL's COPY. */
  public enum Escapes {
    COPY,
    NONE
  }

  /** A row's values, in the order of {@link #columns}. */
  public record Values(long line, List<@Nullable Object> values) {}

  /**
   * Finds the header and matches it with {@code table}, or reads ahead to make one up if that is
   * null.
   */
  public TableFile(
      InputFile file,
      @Nullable List<TargetColumn> table,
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
    this.rows = new RowsAhead(csv);
    this.header = findHeader(table, csv.opening());
    this.backslashes = new Backslashes(layout.escapes(), csv, header.row(), file);
    this.foldsLineEnds = csv.hasWindowsLineEnds() && !spellings.keepCr();
    this.quotedEmptyIsNull =
        !layout.noHeader()
            && !backslashes.areEscapes()
            && spellings.nullText() == null
            && csv.quotesEverything(header.row());
    this.positions = List.copyOf(header.columns().keySet());
    this.marks = new DecimalMarks(header.row().delimiter());
    if (backslashes.areEscapes()) {
      csv.startVerbatim(header.row());
    } else {
      csv.start(header.row());
    }
    if (!layout.noHeader()) {
      csv.next();
    }
    this.guess = table == null ? survey(spellings) : null;
    List<TargetColumn> columns =
        guess == null ? List.copyOf(header.columns().values()) : guess.columns();
    this.parsers =
        IntStream.range(0, columns.size())
            .mapToObj(i -> new FieldParser(columns.get(i), spellings, marks, later(i)))
            .toList();
    requireNoDataAboveHeader(spellings);
  }

  private TableHeader findHeader(@Nullable List<TargetColumn> table, List<Row> opening) {
    if (table == null) {
      return TableGuess.findHeader(file, codePage, opening, layout);
    }
    return layout.noHeader()
        ? TableHeader.assume(opening, table)
        : new HeaderSearch(file, codePage, table, layout.ignored()).find(opening);
  }

  private TableGuess survey(Spellings spellings) {
    TableGuess table = new TableGuess(header, spellings);
    rows.lookUntil(
        row -> {
          if (!isEmpty(row) || layout.keepEmptyRows()) {
            table.see(positions.stream().<@Nullable String>map(at -> ahead(row, at)).toList());
          }
          return false;
        });
    return table;
  }

  /** Returns a field of a row to come, as far as its type matters. Its faults wait for its turn. */
  private @Nullable String ahead(Row row, int position) {
    String field = row.text(position);
    return backslashes.areEscapes() && CopyText.couldHaveWritten(field)
        ? CopyText.unescape(field)
        : field;
  }

  private LaterFields later(int column) {
    return enough -> rows.lookUntil(row -> enough.test(row.text(positions.get(column)).strip()));
  }

  /** Returns the table that was made up for the file, if it was given none. */
  public @Nullable TableGuess guess() {
    return guess;
  }

  /** Returns the table's columns that the file has. */
  public List<TargetColumn> columns() {
    return parsers.stream().map(FieldParser::column).toList();
  }

  /** Returns the next row, or null at the end. No row may be kept unless the end is reached. */
  public @Nullable Values next() {
    for (Row row = rows.next(); row != null; row = rows.next()) {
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
      hasRows = true;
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
    if (!hasRows && emptyRows == 0) {
      file.notice("there is a header and no rows");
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
    if (backslashes.areEscapes()) {
      return row.fields().size() == 1
          && (row.text(0).equals(CopyText.END) || (row.width() == 0 && header.width() > 1));
    }
    return quotedEmptyIsNull ? row.width() == 0 : row.fields().stream().allMatch(Objects::isNull);
  }

  private List<@Nullable Object> parse(Row row) {
    List<@Nullable Object> values = new ArrayList<>(parsers.size());
    for (int i = 0; i < parsers.size(); i++) {
      try {
        String field = row.fields().get(positions.get(i));
        String text = field == null ? null : decode(field, i);
        Object value = text == null ? null : parsers.get(i).parse(text);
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

  private @Nullable String decode(String field, int column) {
    String read = codePage.read(field);
    String text = foldsLineEnds ? read.replace("\r\n", "\n") : read;
    if (text.indexOf('\\') < 0) {
      return text;
    }
    boolean isText = parsers.get(column).column().kind() == TargetColumn.Kind.TEXT;
    return backslashes.read(text, isText, later(column));
  }

  /** A title is dropped, but a row is not: sorting a file can leave its header anywhere. */
  private void requireNoDataAboveHeader(Spellings spellings) {
    long headerLine = header.row().line();
    boolean skipped = false;
    for (Row row : csv.opening()) {
      if (row.line() < headerLine && row.delimiter() == header.row().delimiter()) {
        skipped = true;
        if (couldBeData(row, spellings)) {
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
  private boolean couldBeData(Row row, Spellings spellings) {
    if (row.fields().size() < header.width()) {
      return false;
    }
    DecimalMarks evidence = new DecimalMarks(row.delimiter());
    List<FieldParser> trial =
        columns().stream()
            .map(column -> new FieldParser(column, spellings, evidence, LaterFields.NONE))
            .toList();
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

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
