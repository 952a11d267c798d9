package dev.nomt4j.cli.input.script;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CopyText;
import dev.nomt4j.cli.input.InputLimits;
import dev.nomt4j.cli.input.script.Lexeme.Sort;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The plain output of pg_dump, with rows as COPY or as INSERT. The tables of all its schemas go
 * into one.
 */
final class PostgresDump extends DumpReader {
  private static final List<String> WITHOUT_DATA =
      List.of(
          "COMMENT ON",
          "GRANT",
          "REVOKE",
          "SECURITY LABEL",
          "ALTER DEFAULT PRIVILEGES",
          "CREATE EXTENSION",
          "CREATE DATABASE",
          "ALTER DATABASE",
          "CREATE STATISTICS",
          "DROP",
          "RESET");

  private final ScriptText text;
  private final DumpLexer lexer;
  private final PostgresSyntax syntax = new PostgresSyntax();
  private final PostgresSequences sequences = new PostgresSequences(dump);
  private final boolean hasRemarks;
  private boolean restricted;

  PostgresDump(SqlFile source) {
    super(source);
    this.text = source.text();
    this.lexer = new DumpLexer(source, true);
    this.hasRemarks = text.lastRemark().matches("PostgreSQL database dump|Dumped by pg_dump .*");
  }

  @Override
  boolean readNext() throws IOException {
    boolean isComplete = text.lastRemark().equals("PostgreSQL database dump complete");
    if (text.peek(0) < 0 || (isComplete && !restricted)) {
      if (restricted || (hasRemarks && !isComplete)) {
        throw new BadInputException("the dump is cut short: it lacks pg_dump's last lines");
      }
      return false;
    } else if (text.peek(0) == '\\') {
      readPsqlCommand(text.readLine().strip().split(" ", 2)[0]);
    } else {
      read(syntax.standard(lexer.statement()));
    }
    return true;
  }

  private void readPsqlCommand(String command) {
    switch (command) {
      case "\\restrict", "\\unrestrict" -> restricted = command.equals("\\restrict");
      case "\\connect", "\\encoding" -> dump.passOver(command);
      default -> throw new BadInputException("a dump has no command " + quote(command));
    }
  }

  private void read(Phrase statement) throws IOException {
    int size = statement.rest().size();
    String withoutData =
        WITHOUT_DATA.stream()
            .filter(words -> statement.startsWith(words.split(" ")))
            .findFirst()
            .orElse(null);
    if (statement.accept("INSERT", "INTO")) {
      insert(statement);
    } else if (statement.accept("COPY")) {
      copy(statement);
    } else if (statement.startsWithAny(List.of("UPDATE", "DELETE", "TRUNCATE"))) {
      throw notOfADump(statement);
    } else if (withoutData != null) {
      dump.passOver(withoutData);
    } else if (size > 3
        && statement.peek(size - 3).is("OWNER")
        && statement.peek(size - 2).is("TO")) {
      dump.passOver("OWNER TO");
    } else if (statement.accept("SET") || statement.accept("SELECT", "set_config", "(")) {
      setting(statement);
    } else if (statement.accept("CREATE", "SCHEMA")) {
      String schema = statement.next().text();
      syntax.addSchema(schema);
      dump.passOver("the name of schema " + schema);
    } else if (statement.accept("CREATE", "TABLE")
        || statement.accept("CREATE", "UNLOGGED", "TABLE")) {
      readTable(statement);
    } else if (statement.accept("CREATE", "SEQUENCE")
        || statement.accept("CREATE", "UNLOGGED", "SEQUENCE")) {
      sequences.declare(line, statement.next().text(), statement);
    } else if (statement.startsWith("ALTER", "SEQUENCE") && statement.peek(3).is("OWNED")) {
      sequences.markOwned(statement.peek(2).text());
    } else if (statement.accept("SELECT", "setval", "(")) {
      sequences.setValue(statement);
    } else if (!statement.accept("BEGIN")
        && !statement.accept("COMMIT")
        && !alter(new Phrase(statement.rest()))) {
      defer(statement);
    }
  }

  private void setting(Phrase statement) {
    String name = statement.next().text();
    if (name.equals("standard_conforming_strings") && statement.accept("=", "off")) {
      throw new BadInputException("dump with standard_conforming_strings on: backslashes differ");
    }
    dump.passOver("SET " + name);
  }

  private void readTable(Phrase statement) {
    DumpedTable table = createTable(statement);
    if (statement.accept("WITH")) {
      statement.group();
      dump.passOver("storage parameters");
    }
    if (!statement.atEnd()) {
      throw new BadInputException(
          "table %s has %s, which is not supported"
              .formatted(table.name(), quote(statement.sql())));
    }
    for (DumpedColumn column : table.columns()) {
      sequences.noteDefault(column);
    }
  }

  /** Returns whether it was an ALTER TABLE that needs no statement of its own. */
  private boolean alter(Phrase statement) {
    if (!statement.accept("ALTER", "TABLE")) {
      return false;
    } else if (statement.accept("IF", "EXISTS")) {
      dump.passOver("DROP");
      return true;
    }
    statement.accept("ONLY");
    DumpedTable table = table(tableName(statement));
    if (statement.startsWithAny(List.of("DROP", "CLUSTER", "REPLICA", "DISABLE"))
        || statement.startsWith("ENABLE", "TRIGGER")
        || (statement.startsWith("ALTER", "COLUMN") && statement.peek(3).is("DROP"))) {
      dump.passOver(statement.startsWith("ALTER") ? "DROP" : statement.peek(0).text());
      return true;
    } else if (table != null && statement.accept("ADD")) {
      table.addConstraint(line, statement);
      return true;
    }
    return table != null
        && statement.accept("ALTER", "COLUMN")
        && alterColumn(table.column(statement.next().text()), statement);
  }

  private boolean alterColumn(DumpedColumn column, Phrase statement) {
    if (statement.accept("SET", "DEFAULT")) {
      column.defaultSql = DumpedTable.defaultValue(statement);
      sequences.noteDefault(column);
    } else if (statement.accept("ADD", "GENERATED")) {
      if (statement.accept("ALWAYS")) {
        dump.remarks.add("column " + column + " is made GENERATED BY DEFAULT, to take its values");
      }
      statement.until(rest -> rest.startsWith("("));
      Phrase options = statement.group();
      options.expect("SEQUENCE");
      options.expect("NAME");
      String name = options.next().text();
      sequences.declare(line, name, options);
      sequences.markOwned(name);
      sequences.use(name, column);
    } else if (statement.accept("SET")
        && statement.startsWithAny(List.of("STATISTICS", "STORAGE", "COMPRESSION"))) {
      dump.passOver("SET " + statement.next().text());
    } else {
      return false;
    }
    return true;
  }

  private void copy(Phrase statement) throws IOException {
    String table = tableName(statement);
    List<String> columns = statement.names();
    if (!statement.accept("FROM", "stdin") || !statement.atEnd()) {
      throw new BadInputException("a dump's COPY is FROM stdin, with no options");
    }
    text.readLine();
    while (true) {
      line = text.line();
      if (text.peek(0) < 0) {
        throw new BadInputException("the dump is cut short in the rows of " + table);
      }
      String row = source.decode(text.readLine(), line).replace("\r", "");
      if (row.equals(CopyText.END)) {
        return;
      } else if (row.chars().filter(c -> c == '\t').count() >= InputLimits.ROW_FIELDS) {
        throw new BadInputException(InputLimits.TOO_WIDE);
      }
      List<@Nullable Lexeme> values = new ArrayList<>();
      for (String field : row.split("\t", -1)) {
        String value = CopyText.unescape(field);
        values.add(value == null ? null : new Lexeme(Sort.STRING, value));
      }
      addRow(table, columns, values);
    }
  }

  @Override
  @Nullable Lexeme literal(Phrase value) {
    return value.startsWith("true") || value.startsWith("false")
        ? value.next()
        : plainLiteral(value);
  }

  @Override
  void finish() {
    sequences.define();
  }

  @Override
  String typeOf(DumpedColumn column) {
    if (!column.declared.equals("NUMERIC")) {
      return column.declared;
    }
    dump.remarks.add(
        "column " + column + " is made " + column.measuredDecimal() + ", to suit its values");
    return column.measuredDecimal();
  }
}
