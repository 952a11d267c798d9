package dev.nomt4j.cli.command;

import dev.nomt4j.cli.output.ColumnHeading;
import dev.nomt4j.cli.output.CsvWriter;
import dev.nomt4j.cli.output.JsonWriter;
import dev.nomt4j.cli.output.RowWriter;
import dev.nomt4j.cli.output.TableWriter;
import java.util.List;
import picocli.CommandLine.Option;

/** The options of the commands that print rows. */
public final class FormatOptions {
  public enum Format {
    TABLE,
    CSV,
    JSON
  }

  @Option(
      names = "--format",
      paramLabel = "table|csv|json",
      description = "How to print rows (default: table).")
  public Format format = Format.TABLE;

  @Option(
      names = "--spreadsheet",
      description = "In csv, put ' before text that a spreadsheet would run as a formula.")
  boolean spreadsheet;

  public RowWriter writer(Console console, List<ColumnHeading> headings) {
    return new RowSizeLimit(unlimited(console, headings));
  }

  private RowWriter unlimited(Console console, List<ColumnHeading> headings) {
    return switch (format) {
      case TABLE -> new TableWriter(headings, console::println);
      case CSV -> new CsvWriter(headings, console::println, console.outIsTerminal(), spreadsheet);
      case JSON -> new JsonWriter(headings, console::println);
    };
  }
}
