package dev.nomt4j.cli.input.script;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.sql.internal.parse.Script;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The sequences of a dump, each set to go on where it stopped. One that a serial or an identity
 * column owns makes that column an identity, and any other stays a sequence.
 */
final class PostgresSequences {
  private static final Pattern NEXTVAL = Pattern.compile("(?s)\\(nextval \\( '(.*)' \\)\\)");
  private static final Pattern LAST_NAME =
      Pattern.compile("(?s).*?(?:\"((?:[^\"]|\"\"){1,200})\"|([^.\"]+))");
  private static final List<String> BOUNDS = List.of("MINVALUE", "MAXVALUE");

  private final Dump dump;
  private final Map<String, Counter> byName = new LinkedHashMap<>();

  /** A sequence, and the columns that take their defaults from it. */
  private static final class Counter {
    final List<DumpedColumn> users = new ArrayList<>();
    long line;
    long next = 1;
    long increment = 1;
    String bounds = "";
    boolean owned;
  }

  PostgresSequences(Dump dump) {
    this.dump = dump;
  }

  void declare(long line, String name, Phrase options) {
    Counter sequence = named(name);
    sequence.line = line;
    while (!options.atEnd()) {
      if (options.accept("START", "WITH")) {
        sequence.next = DumpReader.wholeNumber(options);
      } else if (options.accept("INCREMENT", "BY")) {
        sequence.increment = DumpReader.wholeNumber(options);
      } else if (options.startsWithAny(BOUNDS)) {
        sequence.bounds += " " + options.next().text() + " " + DumpReader.wholeNumber(options);
      } else if (options.accept("CYCLE")) {
        dump.passOver("CYCLE");
      } else {
        options.accept("NO");
        options.next();
      }
    }
  }

  void markOwned(String name) {
    named(name).owned = true;
  }

  void use(String name, DumpedColumn column) {
    named(name).users.add(column);
    column.defaultSql = "(nextval(" + new Lexeme(Lexeme.Sort.STRING, name).sql() + "))";
  }

  /** Notes the sequence of a column whose default is its next value. */
  void noteDefault(DumpedColumn column) {
    Matcher call = NEXTVAL.matcher(String.valueOf(column.defaultSql));
    if (call.matches()) {
      use(nameIn(call.group(1).replace("''", "'")), column);
    }
  }

  /** Takes the arguments of {@code setval}. */
  void setValue(Phrase arguments) {
    Counter sequence = named(nameIn(arguments.next().text()));
    arguments.expect(",");
    long value = DumpReader.wholeNumber(arguments);
    sequence.next = arguments.accept(",", "false") ? value : value + sequence.increment;
  }

  /** Makes the identities, and adds the other sequences to the dump. */
  void define() {
    Set<String> numbered = new HashSet<>();
    byName.forEach((name, sequence) -> define(name, sequence, numbered));
  }

  private void define(String name, Counter sequence, Set<String> numberedTables) {
    boolean isSerial =
        sequence.owned
            && sequence.users.size() == 1
            && sequence.increment == 1
            && sequence.bounds.isEmpty();
    if (sequence.line == 0) {
      dump.passOver("setval");
    } else if (isSerial && numberedTables.add(sequence.users.get(0).table)) {
      sequence.users.get(0).identity = sequence.next;
    } else {
      String sql =
          "CREATE SEQUENCE %s START WITH %s INCREMENT BY %s%s"
              .formatted(Script.quote(name), sequence.next, sequence.increment, sequence.bounds);
      Dump.Need need = sequence.users.isEmpty() ? Dump.Need.RULE : Dump.Need.DATA;
      dump.beforeRows.add(new Dump.Definition(sequence.line, "sequence " + name, sql, need));
    }
  }

  private Counter named(String name) {
    return byName.computeIfAbsent(name, none -> new Counter());
  }

  /** Returns the name within a string such as {@code public."Order_id_seq"}. */
  private static String nameIn(String qualified) {
    Matcher parts = LAST_NAME.matcher(qualified);
    if (!parts.matches()) {
      throw new BadInputException(quote(qualified) + " is not the name of a sequence");
    }
    return parts.group(1) == null ? parts.group(2) : parts.group(1).replace("\"\"", "\"");
  }
}
