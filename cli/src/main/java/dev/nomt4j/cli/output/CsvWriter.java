package dev.nomt4j.cli.output;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** CSV with a header, which {@code load} reads back exactly: NULL is empty, empty text is "". */
public final class CsvWriter implements RowWriter {
  private static final String FORMULA_STARTS = "=+-@\t\r\n＝＋－＠";

  private final List<ColumnHeading> headings;
  private final Consumer<String> lines;
  private final boolean forTerminal;
  private final boolean forSpreadsheet;

  /**
   * Writes the header.
   *
   * @param forTerminal whether to escape control characters
   * @param forSpreadsheet whether to put an apostrophe before text that would run as a formula
   */
  public CsvWriter(
      List<ColumnHeading> headings,
      Consumer<String> lines,
      boolean forTerminal,
      boolean forSpreadsheet) {
    this.headings = headings;
    this.lines = lines;
    this.forTerminal = forTerminal;
    this.forSpreadsheet = forSpreadsheet;
    StringJoiner header = new StringJoiner(",");
    headings.forEach(heading -> header.add(text(heading.name())));
    lines.accept(header.toString());
  }

  @Override
  public void row(List<@Nullable String> values) {
    StringJoiner line = new StringJoiner(",");
    for (int i = 0; i < values.size(); i++) {
      String value = values.get(i);
      if (value == null) {
        line.add("");
      } else {
        line.add(headings.get(i).kind() == ColumnHeading.Kind.TEXT ? text(value) : value);
      }
    }
    lines.accept(line.toString());
  }

  private String text(String value) {
    boolean guarded = forSpreadsheet && startsFormula(value);
    String field = guarded ? "'" + value : value;
    field = forTerminal ? Printable.escape(field) : field;
    // Some locales split at semicolons and tabs, which would start a new cell inside the text.
    String special = forSpreadsheet ? ",\"\r\n;\t" : ",\"\r\n";
    boolean plain =
        !field.isEmpty()
            && field.length() == field.strip().length()
            && field.chars().allMatch(c -> special.indexOf(c) < 0);
    return plain ? field : '"' + field.replace("\"", "\"\"") + '"';
  }

  private static boolean startsFormula(String value) {
    return value
        .chars()
        .dropWhile(c -> c == ' ')
        .limit(1)
        .anyMatch(c -> FORMULA_STARTS.indexOf(c) >= 0);
  }
}
