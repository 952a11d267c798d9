package dev.nomt4j.cli.sql;

import static dev.nomt4j.cli.input.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CsvFile.Row;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.RowSpool;
import dev.nomt4j.cli.input.script.Dump;
import dev.nomt4j.cli.input.table.TableFile.Values;
import dev.nomt4j.cli.input.table.TargetColumn;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs a dump as one transaction: the tables, then their rows, and then all that rests on them. */
final class DumpLoad {
  private static final Pattern PLACE = Pattern.compile("^line \\d+, column \\d+: ");

  private final Connection connection;
  private final InputFile file;
  private final boolean skipUnsupported;

  DumpLoad(Connection connection, InputFile file, boolean skipUnsupported) {
    this.connection = connection;
    this.file = file;
    this.skipUnsupported = skipUnsupported;
  }

  void run(Dump dump) throws SQLException {
    // Within a script's own transaction, the script decides.
    boolean owned = connection.getAutoCommit();
    if (owned) {
      connection.setAutoCommit(false);
    }
    boolean done = false;
    try {
      load(dump);
      done = true;
    } finally {
      if (owned) {
        if (!done) {
          connection.rollback();
        }
        connection.setAutoCommit(true);
      }
    }
    dump.notices().forEach(file::notice);
  }

  private void load(Dump dump) throws SQLException {
    for (Dump.Definition definition : dump.beforeRows()) {
      define(definition);
    }
    RowSpool.Rereading rows = dump.rows();
    for (Dump.RowRun run : dump.runs()) {
      insert(run, rows);
    }
    for (Dump.Definition definition : dump.afterRows()) {
      define(definition);
    }
  }

  private void define(Dump.Definition definition) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(definition.sql());
    } catch (SQLException e) {
      if (!String.valueOf(e.getSQLState()).matches("(0A|2|42|54).*")) {
        throw e;
      }
      // The statement has been rewritten, so a place within it would mislead.
      String reason = PLACE.matcher(String.valueOf(e.getMessage())).replaceFirst("");
      boolean isRule = definition.need() == Dump.Need.RULE;
      if (definition.need() == Dump.Need.DATA || (isRule && !skipUnsupported)) {
        throw new NegativeAnswer(
            "%s: %s: %s%s"
                .formatted(
                    file.place(definition.line()),
                    definition.subject(),
                    reason,
                    isRule ? " (--skip-unsupported leaves it out)" : ""),
            e);
      }
      file.notice(
          "left out %s of line %s: %s".formatted(definition.subject(), definition.line(), reason));
    }
  }

  private void insert(Dump.RowRun run, RowSpool.Rereading rows) throws SQLException {
    TableShape table;
    List<TargetColumn> columns;
    try {
      table = TableShape.find(connection, run.table());
      columns =
          run.columns().isEmpty()
              ? table.columns()
              : run.columns().stream().map(name -> column(table, name)).toList();
    } catch (BadInputException e) {
      throw file.error(run.line(), e.getMessage());
    }
    new TableLoad(connection, table, file, null)
        .run(
            columns,
            () ->
                rows.position() < run.end() ? values(requireNonNull(rows.next()), columns) : null);
  }

  private static TargetColumn column(TableShape table, String name) {
    return table.columns().stream()
        .filter(column -> column.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> new BadInputException("the table has no column " + quote(name)));
  }

  private Values values(Row row, List<TargetColumn> columns) {
    if (row.fields().size() != columns.size()) {
      throw file.error(
          row.line(), "the row has " + row.fields().size() + " values, not " + columns.size());
    }
    List<@Nullable Object> values = new ArrayList<>(columns.size());
    try {
      for (String field : row.fields()) {
        values.add(field == null ? null : value(field, columns.get(values.size()).kind()));
      }
    } catch (BadInputException e) {
      throw file.error(row.line(), e.getMessage());
    }
    return new Values(row.line(), values);
  }

  /** A program wrote the field, so the driver's own strict reading of text serves for the rest. */
  private static Object value(String field, TargetColumn.Kind kind) {
    if (kind == TargetColumn.Kind.BINARY) {
      if (!field.startsWith("\\x")) {
        throw new BadInputException(
            quote(field) + " is not bytes in hex: dump with bytea_output=hex");
      }
      return Hex.value(field);
    } else if (kind == TargetColumn.Kind.BOOLEAN && (field.equals("t") || field.equals("f"))) {
      return field.equals("t");
    }
    return field;
  }
}
