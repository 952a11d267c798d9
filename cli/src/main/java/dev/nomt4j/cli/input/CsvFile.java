package dev.nomt4j.cli.input;

import static java.util.stream.Collectors.joining;

import java.io.FilterReader;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/**
 * Delimited text whose delimiter and first line are not known yet. The caller, who knows what a
 * header looks like, picks one of the {@link #opening} rows, and reading {@link #start}s there.
 */
public final class CsvFile {
  private static final int SAMPLE_CHARS = 1 << 16;
  private static final int OPENING_LINES = 100;
  private static final Pattern LINE = Pattern.compile("([^\r\n]*)(\r\n|\r|\n|\\z)");
  private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=(.)\"? *");

  private final InputFile file;
  private final PushbackReader text;
  private final String sample;
  private final long skippedLines;
  private final List<Integer> lineStarts = new ArrayList<>();
  private final List<Row> opening = new ArrayList<>();
  private boolean crlf;

  private @Nullable CSVParser parser;
  private Iterator<CSVRecord> records = Collections.emptyIterator();
  private char delimiter;
  private long firstLine;
  private long line;
  private long rowChars;

  /** A row's fields, without padding or quotes. A field that is empty and unquoted is null. */
  public record Row(long line, char delimiter, List<@Nullable String> fields) {
    /** Returns a field's text, which is empty if the field is null or missing. */
    public String text(int index) {
      String field = index < fields.size() ? fields.get(index) : null;
      return field == null ? "" : field;
    }

    /** Returns the number of fields up to the last one with any text. */
    public int width() {
      int width = fields.size();
      while (width > 0 && text(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }
  }

  public CsvFile(InputFile file, Reader reader, CsvDialect dialect) throws IOException {
    this.file = file;
    this.text = new PushbackReader(reader, SAMPLE_CHARS);
    this.skippedLines = dialect.skipLines();
    skipLines();
    this.sample = readSample();
    splitOpening(dialect.delimiter() == null ? ",;\t|" : dialect.delimiter().toString());
  }

  private void skipLines() throws IOException {
    int c = text.read();
    for (long skipped = 0; skipped < skippedLines && c >= 0; ) {
      int next = text.read();
      if (c == '\n' || (c == '\r' && next != '\n')) {
        skipped++;
      }
      c = next;
    }
    if (c >= 0) {
      text.unread(c);
    }
  }

  private String readSample() throws IOException {
    char[] chars = new char[SAMPLE_CHARS];
    int length = 0;
    for (int count = 0; count >= 0 && length < chars.length; ) {
      count = text.read(chars, length, chars.length - length);
      length += Math.max(0, count);
    }
    return new String(chars, 0, length);
  }

  /** Splits each line alone, since a title may hold a quote that nothing closes. */
  private void splitOpening(String candidates) throws IOException {
    String delimiters = candidates;
    Matcher lines = LINE.matcher(sample);
    for (int filled = 0; filled < OPENING_LINES && lines.find(); ) {
      lineStarts.add(lines.start());
      String content = lines.group(1);
      Matcher hint = EXCEL_HINT.matcher(content);
      if (filled == 0 && hint.matches()) {
        delimiters = hint.group(1);
      } else if (!content.isBlank()) {
        crlf |= filled++ == 0 && lines.group(2).equals("\r\n");
        for (int i = 0; i < delimiters.length(); i++) {
          char candidate = delimiters.charAt(i);
          CSVFormat lenient = format(candidate).setLenientEof(true).setTrailingData(true).get();
          CSVRecord fields = lenient.parse(new StringReader(content)).iterator().next();
          long number = skippedLines + lineStarts.size();
          opening.add(new Row(number, candidate, Arrays.asList(fields.values())));
        }
      }
    }
  }

  private static CSVFormat.Builder format(char delimiter) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(true)
        // In a parser, this tells "" from nothing.
        .setQuoteMode(QuoteMode.ALL_NON_NULL);
  }

  /** Returns the first lines that are not blank, in order, each split at each likely delimiter. */
  public List<Row> opening() {
    return opening;
  }

  /** Tells whether the first line ends in CR LF. */
  public boolean hasWindowsLineEnds() {
    return crlf;
  }

  /**
   * Tells whether the writer quoted every field, even a plain name, so that quotes mean nothing.
   */
  public boolean quotesEverything(Row header) {
    char mark = header.delimiter();
    String quoted =
        header.fields().stream()
            .map(name -> '"' + name + '"')
            .collect(joining(String.valueOf(mark)));
    return sample.startsWith(quoted, offset(header))
        && header.fields().stream().anyMatch(name -> name != null && name.matches("[\\p{L}\\w]+"))
        && opening.stream()
            .filter(row -> row.line() > header.line() && row.delimiter() == mark)
            .noneMatch(row -> row.fields().contains(null));
  }

  /** Tells whether any field near the start is in quotes, from the header on. */
  public boolean hasQuotedField(Row header) {
    return Pattern.compile("[\r\n]|" + Pattern.quote(String.valueOf(header.delimiter())))
        .splitAsStream(sample.substring(offset(header)))
        .anyMatch(field -> field.length() > 1 && field.startsWith("\"") && field.endsWith("\""));
  }

  private int offset(Row row) {
    return lineStarts.get((int) (row.line() - skippedLines - 1));
  }

  /** Makes {@code first}, one of the opening rows, the row that {@link #next} returns. */
  public void start(Row first) throws IOException {
    start(first, format(first.delimiter()));
  }

  /** As {@link #start(Row)}, for a file whose quotes and spaces are text. No field is null. */
  public void startVerbatim(Row first) throws IOException {
    start(first, CSVFormat.RFC4180.builder().setDelimiter(first.delimiter()).setQuote(null));
  }

  private void start(Row first, CSVFormat.Builder syntax) throws IOException {
    CSVFormat format = syntax.get();
    text.unread(sample.substring(offset(first)).toCharArray());
    delimiter = first.delimiter();
    firstLine = first.line();
    parser = format.parse(new RowLimit(format.isQuoteCharacterSet()));
    records = parser.iterator();
  }

  /** Returns the next row, blank or not, or null at the end. */
  public @Nullable Row next() {
    if (parser == null) {
      return null;
    }
    line = firstLine + parser.getCurrentLineNumber();
    rowChars = 0;
    try {
      return records.hasNext()
          ? new Row(line, delimiter, Arrays.asList(records.next().values()))
          : null;
    } catch (UncheckedIOException e) {
      throw file.error(
          line,
          String.valueOf(e.getMessage()).contains("EOF reached")
              ? "a quote is opened and never closed"
              : "text follows a closing quote: inside quotes, write a quote twice");
    }
  }

  /** Refuses a row that is not as wide as the header. Empty fields may follow. */
  public void requireWidth(Row row, int width) {
    if (row.fields().size() < width || row.width() > width) {
      int found = row.fields().size() < width ? row.fields().size() : row.width();
      throw file.error(
          row.line(),
          "the row has "
              + found
              + (found == 1 ? " field" : " fields")
              + ", not "
              + width
              + (found > width ? ": a field that holds the delimiter needs quotes" : ""));
    }
  }

  /** Stops a row that is too long or too wide, before the parser has gathered it. */
  private final class RowLimit extends FilterReader {
    private final boolean hasQuotes;
    private boolean quoted;
    private boolean mayOpenQuote = true;
    private int fields = 1;

    RowLimit(boolean hasQuotes) {
      super(text);
      this.hasQuotes = hasQuotes;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      int count = super.read(into, offset, length);
      rowChars += Math.max(0, count);
      if (rowChars > InputLimits.TEXT_CHARS) {
        throw file.error(line, InputLimits.tooLong("the row"));
      }
      for (int at = offset; at < offset + count; at++) {
        countFields(into[at]);
      }
      return count;
    }

    private void countFields(char c) {
      if (c == '"' && hasQuotes && (quoted || mayOpenQuote)) {
        quoted = !quoted;
        mayOpenQuote = true;
      } else if (!quoted && (c == delimiter || c == '\n' || c == '\r')) {
        mayOpenQuote = true;
        fields = c == delimiter ? fields + 1 : 1;
        if (fields > InputLimits.ROW_FIELDS) {
          throw file.error(line, InputLimits.TOO_WIDE);
        }
      } else if (c > ' ') {
        mayOpenQuote = false;
      }
    }
  }
}
