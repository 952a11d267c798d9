package dev.nomt4j.cli.input.state;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CsvFile;
import dev.nomt4j.cli.input.CsvFile.Row;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A state as delimited text. A header that names {@code key} and {@code value} places them; with
 * any other header, or none, they are the only two columns, in that order.
 *
 * <p>A first row with a typing error must not pass for a title, so whatever is at all like a key or
 * a value counts as data, and then fails with its line.
 */
final class CsvState {
  private static final Pattern LIKE_A_KEY =
      Pattern.compile("(?s)(0[xX]|\\\\+x).*|\\S{0,64}\\p{XDigit}{24}.*");
  private static final Pattern LIKE_BYTES =
      Pattern.compile("(?s)(0[xX]|\\\\+x).*|(?=\\D*+\\d)\\p{XDigit}++|[\\d.,]++[eE]\\+\\d+");

  private final InputFile file;
  private final CsvFile csv;
  private final ValueSpelling values;
  private int keyColumn = 0;
  private int valueColumn = 1;
  private int width = 2;

  CsvState(InputFile file, CsvFile csv, ValueSpelling values) {
    this.values = values;
    this.file = file;
    this.csv = csv;
  }

  void read(Scheme scheme, ExternalSort.Sink sink) throws IOException {
    Row header = findHeader();
    if (header == null) {
      csv.start(findFirstRow());
    } else {
      requireNoKeyAbove(header);
      csv.start(header);
      csv.next();
    }
    for (Row row = csv.next(); row != null; row = csv.next()) {
      if (row.width() > 0) {
        csv.requireWidth(row, width);
        sink.accept(entry(row, scheme));
      }
    }
  }

  private StateEntry entry(Row row, Scheme scheme) {
    try {
      byte[] key = Hex.key(row.text(keyColumn), scheme);
      byte[] value = values.read(row.text(keyColumn), row.text(valueColumn));
      return new StateEntry(key, value, row.line());
    } catch (BadInputException e) {
      throw file.error(row.line(), e.getMessage());
    }
  }

  private @Nullable Row findHeader() {
    for (Row row : csv.opening()) {
      int key = indexOf(row, "key");
      int value = indexOf(row, "value");
      boolean namesOneOfTwo = row.width() == 2 && (key >= 0 || value >= 0) && !isLikeData(row);
      if (namesOneOfTwo || (key >= 0 && value >= 0)) {
        keyColumn = key >= 0 ? key : 1 - value;
        valueColumn = value >= 0 ? value : 1 - key;
        width = row.width();
        if (width > 2) {
          file.notice("only the columns 'key' and 'value' are read");
        }
        return row;
      }
    }
    return null;
  }

  private int indexOf(Row row, String name) {
    int found = -1;
    for (int i = 0; i < row.fields().size(); i++) {
      if (row.text(i).strip().equalsIgnoreCase(name)) {
        if (found >= 0) {
          throw file.error(row.line(), "two columns are named '" + name + "'");
        }
        found = i;
      }
    }
    return found;
  }

  private void requireNoKeyAbove(Row header) {
    for (Row row : csv.opening()) {
      if (row.line() < header.line()
          && row.delimiter() == header.delimiter()
          && LIKE_A_KEY.matcher(row.text(keyColumn)).matches()) {
        throw file.error(
            row.line(),
            "a key stands above the header on line %s: move it, or use --skip-lines %s"
                .formatted(header.line(), header.line() - 1));
      }
    }
  }

  /** Returns the first line that is like data, split at the delimiter that makes most fields. */
  private Row findFirstRow() {
    Row first = csv.opening().stream().filter(CsvState::isLikeData).findFirst().orElse(null);
    if (first == null) {
      throw file.error("found neither a 'key,value' header nor rows of a key and a value in hex");
    }
    for (Row row : csv.opening()) {
      if (row.line() == first.line() && row.fields().size() > first.fields().size()) {
        first = row;
      }
    }
    if (first.line() > csv.opening().get(0).line()) {
      file.notice(
          "the keys start on line " + first.line() + "; what is above is taken as a header");
    }
    return first;
  }

  private static boolean isLikeData(Row row) {
    return LIKE_A_KEY.matcher(row.text(0)).matches()
        || (row.width() == 2
            && (LIKE_BYTES.matcher(row.text(0)).matches()
                || LIKE_BYTES.matcher(row.text(1)).matches()));
  }
}
