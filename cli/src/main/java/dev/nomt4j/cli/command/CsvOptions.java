package dev.nomt4j.cli.command;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CsvDialect;
import dev.nomt4j.cli.input.state.DuplicatePolicy;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that read CSV. */
public final class CsvOptions {

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "The field delimiter, or 'tab'. Comma, semicolon, tab and bar are detected.")
  @Nullable String delimiter;

  @Option(
      names = "--skip-lines",
      paramLabel = "N",
      description = "Pass over the first N lines. A title is detected.")
  int skipLines;

  @Option(
      names = "--duplicates",
      paramLabel = "error|first|last",
      description = "Which row counts when a key comes twice (default: error).")
  public DuplicatePolicy duplicates = DuplicatePolicy.ERROR;

  public CsvDialect dialect(@Nullable Charset encoding) {
    if (skipLines < 0) {
      throw new BadInputException("--skip-lines must be 0 or more, not " + skipLines);
    }
    return new CsvDialect(encoding, delimiter == null ? null : character(delimiter), skipLines);
  }

  private static char character(String name) {
    if (name.equals("tab") || name.equals("\\t")) {
      return '\t';
    }
    if (name.length() != 1 || "\"\r\n".contains(name)) {
      throw new BadInputException("--delimiter must be 'tab' or one character, and not a quote");
    }
    return name.charAt(0);
  }
}
