package dev.nomt4j.cli.sql;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.CreatingCommand;
import dev.nomt4j.cli.command.CsvOptions;
import dev.nomt4j.cli.command.Progress;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.TextOptions;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CsvDialect;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.table.Spellings;
import dev.nomt4j.cli.input.table.TableFile;
import dev.nomt4j.cli.input.table.TableGuess;
import dev.nomt4j.cli.output.Printable;
import dev.nomt4j.sql.SqlDatabase;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Insert a CSV or TSV file into a table, as one commit: all or nothing.",
      "Columns are matched by the header. An empty field is NULL, and \"\" is empty text. A value with",
      "two readings is refused, with the option that settles it. Gzipped files are read as they are."
    },
    footer = {
      "  nomt load db accounts accounts.csv",
      "  nomt load db holders holders.csv --create",
      "  nomt load db sales sales.csv --encoding windows-1252 --decimal comma --date-order dmy"
    })
public final class LoadCommand extends CreatingCommand {
  @Parameters(index = "1", paramLabel = "TABLE", description = "The table.")
  String tableName = "";

  @Parameters(index = "2", paramLabel = "FILE", description = "The file, or - for standard input.")
  String fileName = "";

  @Mixin NewTableOptions newTable = new NewTableOptions();
  @Mixin CsvOptions csv = new CsvOptions();
  @Mixin TextOptions text = new TextOptions();

  @Option(
      names = "--no-header",
      description = "The file has no header, and every column in the table's order.")
  boolean noHeader;

  @Option(
      names = "--ignore-column",
      paramLabel = "NAME",
      description = "Pass over a column of the file. May be repeated.")
  List<String> ignored = new ArrayList<>();

  @Option(names = "--keep-empty-rows", description = "Load a row of empty fields as NULLs.")
  boolean keepEmptyRows;

  @Option(
      names = "--null",
      paramLabel = "TEXT",
      description = "Text that stands for NULL, such as n/a.")
  @Nullable String nullText;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, which settles 1,234 and 1.234.")
  Spellings.@Nullable DecimalMark decimal;

  @Option(names = "--exponents", description = "Numbers such as 1.2E+21 are exact, not rounded.")
  boolean exponents;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "Whether 03/04/2025 starts with the day or the month.")
  Spellings.@Nullable DateOrder dateOrder;

  @Option(names = "--to-utc", description = "Convert timestamps with an offset to UTC.")
  boolean toUtc;

  @Option(
      names = "--escapes",
      paramLabel = "copy|none",
      description =
          "Whether the file is in the text format of PostgreSQL's COPY, where \\t is a tab.")
  TableFile.@Nullable Escapes escapes;

  @Override
  protected void work(Console console) throws IOException, SQLException {
    newTable.check();
    Options options = StoreArgument.withSpill(options());
    try (InputFile file = console.open(fileName);
        Nomt db = newTable.create ? open(options) : store.open(options.createIfMissing(false));
        Connection connection = SqlDatabase.on(db).connect()) {
      connection.setAutoCommit(false);
      TableShape existing = newTable.create ? null : TableShape.find(connection, tableName);
      try (Progress progress = Progress.reading(console, file);
          TableFile rows = read(file, existing)) {
        TableShape table =
            existing == null ? create(console, connection, requireNonNull(rows.guess())) : existing;
        new TableLoad(connection, table, file, csv.duplicates).run(rows.columns(), rows::next);
      }
      connection.commit();
      console.println(db.head());
    }
  }

  private TableFile read(InputFile file, @Nullable TableShape table) throws IOException {
    CsvDialect dialect = csv.dialect(text.charset());
    if (escapes == TableFile.Escapes.COPY && dialect.delimiter() == null) {
      dialect = new CsvDialect(dialect.encoding(), '\t', dialect.skipLines());
    }
    return new TableFile(
        file,
        table == null ? null : table.columns(),
        dialect,
        new TableFile.Layout(noHeader, ignored, keepEmptyRows, escapes),
        new Spellings(decimal, dateOrder, exponents, toUtc, nullText, text.keepCr));
  }

  private TableShape create(Console console, Connection connection, TableGuess guess)
      throws SQLException {
    String definition = newTable.definition(tableName, guess);
    try (Statement statement = connection.createStatement()) {
      statement.execute(definition);
    } catch (SQLException e) {
      String reason = String.valueOf(e.getMessage()).replaceFirst("^line \\d+, column \\d+: ", "");
      throw new BadInputException("--create cannot make the table: " + reason, e);
    }
    (definition + ";").lines().forEach(line -> console.println(Printable.escape(line)));
    console.flush();
    return TableShape.find(connection, tableName);
  }
}
