package dev.nomt4j.cli.input.script;

import static dev.nomt4j.cli.input.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.script.Dump.Definition;
import dev.nomt4j.cli.input.script.Dump.Need;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a dump to its end. This has what the two programs' dumps share. */
public abstract class DumpReader {
  private static final String SQLITE_START = "PRAGMA foreign_keys=OFF;";
  private static final int SUBJECT_WORDS = 3;

  final SqlFile source;
  final Dump dump = new Dump();

  /** The line on which the current statement or row starts. */
  long line;

  private final Map<String, DumpedTable> tables = new LinkedHashMap<>();

  DumpReader(SqlFile source) {
    this.source = source;
  }

  /** Tells whether the next statement is the one with which sqlite3 or pg_dump starts. */
  public static boolean startsHere(ScriptText text) throws IOException {
    return text.startsWith(SQLITE_START)
        || text.startsWith("\\restrict ")
        || text.startsWith("SET statement_timeout = 0;");
  }

  public static Dump read(SqlFile source) throws IOException {
    DumpReader reader =
        source.text().startsWith(SQLITE_START) ? new SqliteDump(source) : new PostgresDump(source);
    boolean done = false;
    try {
      reader.readAll();
      done = true;
      return reader.dump;
    } finally {
      if (!done) {
        reader.dump.close();
      }
    }
  }

  private void readAll() throws IOException {
    try {
      do {
        source.text().skipToCommand();
        line = source.text().line();
      } while (readNext());
      finish();
      for (DumpedTable table : tables.values()) {
        line = table.line();
        dump.beforeRows.add(
            new Definition(
                line, "table " + table.name(), table.definition(this::typeOf), Need.DATA));
        dump.beforeRows.addAll(table.computedDefaults());
      }
    } catch (BadInputException e) {
      // An error of the file or of its code page has its place already.
      boolean placed = String.valueOf(e.getMessage()).startsWith(source.file().name());
      throw placed ? e : source.file().error(line, e.getMessage());
    }
  }

  /** Takes one statement or command, and returns whether the dump goes on. */
  abstract boolean readNext() throws IOException;

  /** Does what had to wait for the whole dump, before the tables are defined. */
  abstract void finish();

  /** Returns a column's type in the driver's SQL, now that all its values are known. */
  abstract String typeOf(DumpedColumn column);

  /** Takes a literal of an INSERT, and returns null for NULL. */
  abstract @Nullable Lexeme literal(Phrase value);

  /** Takes a table's name and its list of columns and constraints. */
  DumpedTable createTable(Phrase statement) {
    statement.accept("IF", "NOT", "EXISTS");
    String name = statement.next().text();
    if (!statement.startsWith("(")) {
      throw new BadInputException(
          "table " + name + " has no list of columns, which is not supported");
    }
    DumpedTable table = new DumpedTable(line, name, statement.group(), dump);
    if (tables.putIfAbsent(name.toLowerCase(Locale.ROOT), table) != null) {
      throw new BadInputException(
          "two tables are called " + quote(name) + ", apart from their case or their schema");
    }
    return table;
  }

  /** Returns a table that the dump has defined, if it has. */
  @Nullable DumpedTable table(String name) {
    return tables.get(name.toLowerCase(Locale.ROOT));
  }

  /** Takes a name, and drops a schema that the dump has not made, or not yet. */
  static String tableName(Phrase statement) {
    String name = statement.next().text();
    return statement.accept(".") ? statement.next().text() : name;
  }

  /** A dump is run in another order than it is written, which would change what this does. */
  static BadInputException notOfADump(Phrase statement) {
    return new BadInputException(
        "the script starts as a dump does, but a dump has no %s: run it after the dump"
            .formatted(quote(statement.peek(0).text())));
  }

  /** Takes what follows INSERT INTO. */
  void insert(Phrase statement) {
    String table = tableName(statement);
    List<String> columns = statement.names();
    statement.accept("OVERRIDING", "SYSTEM", "VALUE");
    statement.expect("VALUES");
    do {
      List<@Nullable Lexeme> values = new ArrayList<>();
      for (Phrase value : statement.group().parts()) {
        values.add(literal(value));
        if (!value.atEnd()) {
          throw notALiteral(value.peek(0));
        }
      }
      addRow(table, columns, values);
    } while (statement.accept(","));
    if (statement.accept("ON", "CONFLICT", "DO", "NOTHING")) {
      dump.passOver("ON CONFLICT DO NOTHING");
    }
    if (!statement.atEnd()) {
      throw notALiteral(statement.peek(0));
    }
  }

  /** Takes NULL, a number with its sign, a string or a blob. */
  static @Nullable Lexeme plainLiteral(Phrase value) {
    String sign = value.accept("-") ? "-" : "";
    Lexeme token = value.next();
    if (token.sort() == Lexeme.Sort.NUMBER) {
      return new Lexeme(token.sort(), sign + token.text());
    } else if (sign.isEmpty() && token.is("NULL")) {
      return null;
    } else if (sign.isEmpty()
        && (token.sort() == Lexeme.Sort.STRING || token.sort() == Lexeme.Sort.BLOB)) {
      return token;
    }
    throw notALiteral(token);
  }

  static long wholeNumber(Phrase phrase) {
    String numeral = (phrase.accept("-") ? "-" : "") + phrase.next().text();
    try {
      return Long.parseLong(numeral);
    } catch (NumberFormatException e) {
      throw new BadInputException("expected a whole number, not " + quote(numeral), e);
    }
  }

  private static BadInputException notALiteral(Lexeme token) {
    return new BadInputException("a dump's rows hold plain values, and not " + quote(token.text()));
  }

  void addRow(String name, List<String> columns, List<@Nullable Lexeme> values) {
    DumpedTable table = table(name);
    if (table != null) {
      table.see(columns, values);
    }
    List<@Nullable String> fields = new ArrayList<>(values.size());
    for (Lexeme value : values) {
      fields.add(
          value == null ? null : (value.sort() == Lexeme.Sort.BLOB ? "\\x" : "") + value.text());
    }
    dump.addRow(line, name, columns, fields);
  }

  /** Keeps a statement to be run once the rows are in. */
  void defer(Phrase statement) {
    String subject =
        statement.rest().stream()
            .filter(token -> !token.is("UNIQUE") && !token.is("ONLY"))
            .limit(SUBJECT_WORDS)
            .map(Lexeme::text)
            .collect(joining(" "));
    boolean convenient =
        statement.startsWith("CREATE", "VIEW") || statement.startsWith("CREATE", "INDEX");
    dump.afterRows.add(
        new Definition(line, subject, statement.sql(), convenient ? Need.CONVENIENCE : Need.RULE));
  }
}
