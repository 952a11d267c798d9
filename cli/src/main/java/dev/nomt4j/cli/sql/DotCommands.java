package dev.nomt4j.cli.sql;

import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.FormatOptions;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.output.Printable;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;

/** The commands that start with a dot and end with their line, in a script or in the shell. */
final class DotCommands {
  static final List<String> NAMES =
      List.of(".tables", ".schema", ".root", ".format", ".help", ".quit");

  private static final String HELP =
      """
      Statements end with ; and may span lines. Ctrl-C stops one, and Tab completes a table's name.
      .tables                  List the tables and views
      .schema [TEXT]           Print the CREATE statements, or those that contain TEXT
      .root                    Print the height and the root
      .format table|csv|json   Choose how rows are printed
      .help                    Print this
      .quit                    Leave, as Ctrl-D does""";

  private final Console console;
  private final SqlSession session;
  private boolean quit;

  DotCommands(Console console, SqlSession session) {
    this.console = console;
    this.session = session;
  }

  boolean hasQuit() {
    return quit;
  }

  void run(String line) throws SQLException {
    String[] words = line.strip().replaceFirst(";$", "").split("\\s+", 2);
    String argument = words.length > 1 ? words[1].toLowerCase(Locale.ROOT) : "";
    switch (words[0]) {
      case ".tables" -> session.tables().forEach(table -> console.println(Printable.escape(table)));
      case ".schema" ->
          session.schema().stream()
              .filter(sql -> sql.toLowerCase(Locale.ROOT).contains(argument))
              .flatMap(sql -> (sql + ";").lines())
              .forEach(text -> console.println(Printable.escape(text)));
      case ".root" -> console.println(session.head());
      case ".format" -> session.format().format = format(argument);
      case ".help" -> console.println(HELP);
      case ".quit", ".exit" -> quit = true;
      default ->
          throw new BadInputException(
              "unknown command " + BadInputException.quote(words[0]) + ": type .help");
    }
    console.flush();
  }

  private static FormatOptions.Format format(String name) {
    try {
      return FormatOptions.Format.valueOf(name.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(".format takes table, csv or json", e);
    }
  }
}
