package dev.nomt4j.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jline.utils.AttributedString;
import org.jspecify.annotations.Nullable;

/** Aligned columns. The first rows set the widths, and the rest stream out behind them. */
public final class TableWriter implements RowWriter {
  private static final int MEASURED_ROWS = 1000;
  private static final int MEASURED_CHARS = 1 << 22;

  /** One long value juts out, and does not push every row apart. */
  private static final int MAX_WIDTH = 200;

  private final List<ColumnHeading> headings;
  private final Consumer<String> lines;
  private final int[] widths;
  private final List<List<String>> held = new ArrayList<>();
  private long heldChars;
  private long rows;
  private boolean streaming;

  public TableWriter(List<ColumnHeading> headings, Consumer<String> lines) {
    this.headings = headings;
    this.lines = lines;
    this.widths = new int[headings.size()];
    hold(headings.stream().map(heading -> Printable.escape(heading.name())).toList());
  }

  @Override
  public void row(List<@Nullable String> values) {
    List<String> cells =
        values.stream().map(v -> v == null ? "NULL" : Printable.escape(v)).toList();
    rows++;
    if (streaming) {
      write(cells);
      return;
    }
    hold(cells);
    if (rows >= MEASURED_ROWS || heldChars >= MEASURED_CHARS) {
      release();
    }
  }

  @Override
  public void finish() {
    if (!streaming) {
      release();
    }
    lines.accept("(" + rows + (rows == 1 ? " row)" : " rows)"));
  }

  private void hold(List<String> cells) {
    held.add(cells);
    for (int i = 0; i < widths.length; i++) {
      widths[i] = Math.max(widths[i], width(cells.get(i)));
      heldChars += cells.get(i).length();
    }
  }

  private void release() {
    streaming = true;
    write(held.get(0));
    StringJoiner rule = new StringJoiner("-+-");
    for (int width : widths) {
      rule.add("-".repeat(width));
    }
    lines.accept(rule.toString());
    held.subList(1, held.size()).forEach(this::write);
    held.clear();
  }

  private void write(List<String> cells) {
    StringJoiner line = new StringJoiner(" | ");
    for (int i = 0; i < widths.length; i++) {
      String cell = cells.get(i);
      String padding = " ".repeat(Math.max(0, widths[i] - width(cell)));
      line.add(
          switch (headings.get(i).kind()) {
            case NUMBER, DECIMAL -> padding + cell;
            case TEXT, BOOLEAN -> i == widths.length - 1 ? cell : cell + padding;
          });
    }
    lines.accept(line.toString());
  }

  private static int width(String cell) {
    return cell.length() >= 2 * MAX_WIDTH
        ? MAX_WIDTH
        : Math.min(MAX_WIDTH, new AttributedString(cell).columnLength());
  }
}
