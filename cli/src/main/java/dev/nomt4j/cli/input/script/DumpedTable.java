package dev.nomt4j.cli.input.script;

import static dev.nomt4j.cli.input.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.script.Dump.Definition;
import dev.nomt4j.cli.input.script.Dump.Need;
import dev.nomt4j.sql.internal.parse.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table of a dump. Its primary key goes into its definition wherever the dump states it, since
 * adding one would rewrite every row. Its foreign keys and checks wait until all rows are in.
 */
final class DumpedTable {
  private static final List<String> CONSTRAINTS =
      List.of("CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN");
  private static final List<String> CLAUSES =
      List.of(
          "CONSTRAINT",
          "PRIMARY",
          "NOT",
          "NULL",
          "UNIQUE",
          "CHECK",
          "DEFAULT",
          "COLLATE",
          "REFERENCES",
          "GENERATED",
          "AS");

  private final long line;
  private final String name;
  private final Dump dump;
  private final List<DumpedColumn> columns = new ArrayList<>();
  private final Map<String, DumpedColumn> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final List<String> keys = new ArrayList<>();
  private final List<DumpedColumn> primaryKey = new ArrayList<>();

  DumpedTable(long line, String name, Phrase elements, Dump dump) {
    this.line = line;
    this.name = name;
    this.dump = dump;
    for (Phrase element : elements.parts()) {
      if (element.startsWithAny(CONSTRAINTS)) {
        addConstraint(line, element);
      } else {
        addColumn(element);
      }
    }
  }

  long line() {
    return line;
  }

  String name() {
    return name;
  }

  List<DumpedColumn> columns() {
    return columns;
  }

  List<DumpedColumn> primaryKey() {
    return primaryKey;
  }

  DumpedColumn column(String columnName) {
    DumpedColumn column = byName.get(columnName);
    if (column == null) {
      throw new BadInputException("table " + name + " has no column " + quote(columnName));
    }
    return column;
  }

  private void addColumn(Phrase element) {
    String columnName = element.next().text();
    String type = element.until(rest -> rest.startsWithAny(CLAUSES)).sql();
    DumpedColumn column = new DumpedColumn(name, columnName, type);
    columns.add(column);
    byName.put(columnName, column);
    while (!element.atEnd()) {
      String label = label(element);
      if (element.accept("DEFAULT")) {
        column.defaultSql = defaultValue(element);
      } else if (element.startsWith("GENERATED") || element.startsWith("AS")) {
        throw new BadInputException("column " + column + " is computed, which is not supported");
      } else if (element.accept("NOT", "NULL")) {
        column.clauses.add("NOT NULL");
      } else if (!element.accept("NULL")) {
        addClause(column, label, clause(element));
      }
    }
  }

  private static String label(Phrase constraint) {
    return constraint.accept("CONSTRAINT")
        ? "CONSTRAINT " + Script.quote(constraint.next().text()) + " "
        : "";
  }

  /** Takes a default, which PostgreSQL writes without parentheses even if it is an expression. */
  static String defaultValue(Phrase element) {
    Phrase value = clause(element);
    boolean plain = value.rest().size() == 1 || (value.rest().size() == 2 && value.startsWith("-"));
    boolean grouped =
        value.startsWith("(")
            && new Phrase(value.rest()).group().rest().size() + 2 == value.rest().size();
    if (value.rest().size() == 1 && value.peek(0).sort() == Lexeme.Sort.NAME) {
      // SQLite takes "text" for a string here.
      return new Lexeme(Lexeme.Sort.STRING, value.peek(0).text()).sql();
    }
    return plain || grouped ? value.sql() : "(" + value.sql() + ")";
  }

  /** Takes the next clause of a column. SET NULL and NOT DEFERRABLE belong to a reference. */
  private static Phrase clause(Phrase element) {
    List<Lexeme> tokens = new ArrayList<>();
    if (!element.startsWith("(")) {
      tokens.add(element.next());
    }
    while (true) {
      tokens.addAll(element.until(rest -> rest.startsWithAny(CLAUSES)).rest());
      boolean goesOn =
          tokens.get(tokens.size() - 1).is("SET") || element.startsWith("NOT", "DEFERRABLE");
      if (element.atEnd() || !goesOn) {
        return new Phrase(tokens);
      }
      tokens.add(element.next());
    }
  }

  private void addClause(DumpedColumn column, String label, Phrase clause) {
    String quoted = Script.quote(column.name);
    if (clause.startsWith("REFERENCES")) {
      dump.foreignKeys.add(later(line, label + "FOREIGN KEY (" + quoted + ") " + plain(clause)));
    } else if (clause.startsWith("CHECK")) {
      dump.afterRows.add(later(line, label + clause.sql()));
    } else if (clause.accept("PRIMARY", "KEY")) {
      primaryKey.add(column);
      keys.add(label + "PRIMARY KEY (" + quoted + " " + plain(clause) + ")");
    } else if (clause.accept("COLLATE")) {
      collate(column, clause.rest().get(clause.rest().size() - 1).text());
    } else {
      column.clauses.add(label + plain(clause));
    }
  }

  private void collate(DumpedColumn column, String collation) {
    if (collation.matches("(?i)BINARY|NOCASE|RTRIM")) {
      column.clauses.add("COLLATE " + collation);
    } else {
      dump.passOver("COLLATE " + collation);
    }
  }

  /** Takes a constraint of the table, from its definition or from a later ALTER TABLE. */
  void addConstraint(long from, Phrase constraint) {
    String label = label(constraint);
    if (constraint.accept("PRIMARY", "KEY")) {
      List<String> parts = new ArrayList<>();
      for (Phrase part : constraint.group().parts()) {
        DumpedColumn column = column(part.next().text());
        primaryKey.add(column);
        parts.add(Script.quote(column.name) + " " + plain(part));
      }
      keys.add(label + "PRIMARY KEY (" + String.join(", ", parts) + ") " + plain(constraint));
    } else if (constraint.startsWith("FOREIGN")) {
      dump.foreignKeys.add(later(from, label + plain(constraint)));
    } else {
      dump.afterRows.add(later(from, label + plain(constraint)));
    }
  }

  private Definition later(long from, String constraint) {
    String sql = "ALTER TABLE " + Script.quote(name) + " ADD " + constraint;
    return new Definition(from, "a constraint of " + name, sql, Need.RULE);
  }

  /** Returns the rest of a constraint without the words on when and how it is enforced. */
  private String plain(Phrase key) {
    StringJoiner sql = new StringJoiner(" ");
    while (!key.atEnd()) {
      if (key.accept("DEFERRABLE") || key.accept("INITIALLY", "DEFERRED")) {
        dump.passOver("DEFERRABLE");
      } else if (key.accept("ON", "CONFLICT")) {
        dump.passOver("ON CONFLICT " + key.next().text());
      } else if (!key.accept("AUTOINCREMENT")
          && !key.accept("NOT", "DEFERRABLE")
          && !key.accept("INITIALLY", "IMMEDIATE")) {
        sql.add(key.next().sql());
      }
    }
    return sql.toString();
  }

  /** Takes a row's values, of the columns that are named or else of all. */
  void see(List<String> names, List<@Nullable Lexeme> values) {
    int width = Math.min(values.size(), names.isEmpty() ? columns.size() : names.size());
    for (int i = 0; i < width; i++) {
      Lexeme value = values.get(i);
      if (value != null) {
        (names.isEmpty() ? columns.get(i) : column(names.get(i))).see(value);
      }
    }
  }

  /** Returns the computed defaults, which are set one by one so that any can be left out. */
  List<Definition> computedDefaults() {
    return columns.stream()
        .filter(DumpedColumn::hasComputedDefault)
        .map(
            column ->
                new Definition(
                    line,
                    "the default of " + column,
                    "ALTER TABLE %s ALTER COLUMN %s SET DEFAULT %s"
                        .formatted(
                            Script.quote(name), Script.quote(column.name), column.defaultSql),
                    Need.RULE))
        .toList();
  }

  String definition(Function<DumpedColumn, String> types) {
    columns.forEach(DumpedColumn::seeDefault);
    Stream<String> declared =
        columns.stream().map(column -> column.definition(types.apply(column)));
    return Stream.concat(declared, keys.stream())
        .collect(joining(", ", "CREATE TABLE " + Script.quote(name) + " (", ")"));
  }
}
