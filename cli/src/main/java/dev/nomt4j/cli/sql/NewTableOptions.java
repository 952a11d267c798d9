package dev.nomt4j.cli.sql;

import static java.util.stream.Collectors.joining;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.table.TableGuess;
import dev.nomt4j.cli.input.table.TargetColumn;
import dev.nomt4j.sql.internal.parse.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The options with which load makes its table. */
final class NewTableOptions {
  @Option(
      names = "--create",
      description = "Make the table, and the store if there is none, and print the definition.")
  boolean create;

  @Option(
      names = "--primary-key",
      paramLabel = "NAME",
      description =
          "With --create, a column of the key. Repeat it for each. By default the key is the"
              + " first column, if its values differ.")
  List<String> primaryKey = new ArrayList<>();

  @Option(names = "--no-primary-key", description = "With --create, give the table no key.")
  boolean noPrimaryKey;

  void check() {
    if ((!create && (noPrimaryKey || !primaryKey.isEmpty()))
        || (noPrimaryKey && !primaryKey.isEmpty())) {
      throw new BadInputException(
          "--create takes --primary-key or --no-primary-key, and they need it");
    }
  }

  /** Returns the statement that makes the table. */
  String definition(String name, TableGuess guess) {
    List<String> names = guess.columns().stream().map(TargetColumn::name).toList();
    List<String> types = guess.sqlTypes();
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      parts.add(Script.quote(names.get(i)) + " " + types.get(i));
    }
    boolean byFirst = primaryKey.isEmpty() && !noPrimaryKey && guess.firstColumnIsKey();
    List<String> key = byFirst ? names.subList(0, 1) : primaryKey;
    if (!key.isEmpty()) {
      parts.add(key.stream().map(Script::quote).collect(joining(", ", "PRIMARY KEY (", ")")));
    }
    return "CREATE TABLE " + qualified(name) + " (\n  " + String.join(",\n  ", parts) + "\n)";
  }

  private static String qualified(String name) {
    Matcher parts = Pattern.compile("(?is)(main|local)\\.(.+)").matcher(name);
    return parts.matches()
        ? parts.group(1) + "." + Script.quote(parts.group(2))
        : Script.quote(name);
  }
}
