package dev.nomt4j.cli.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.FormatOptions;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.output.Printable;
import dev.nomt4j.sql.internal.parse.Script;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.reader.impl.completer.StringsCompleter;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** SQL and dot commands, typed at a terminal or piped in. */
final class SqlShell {
  private static final String HELP =
      """
      Statements end with ; and may span lines. Ctrl-C stops one, and Tab completes a table's name.
      .tables                  List the tables and views
      .schema [TEXT]           Print the CREATE statements, or those that contain TEXT
      .root                    Print the height and the root
      .format table|csv|json   Choose how rows are printed
      .help                    Print this
      .quit                    Leave, as Ctrl-D does""";
  private static final List<String> DOT_COMMANDS =
      List.of(".tables", ".schema", ".root", ".format", ".help", ".quit");

  private final Console console;
  private final SqlSession session;
  private boolean done;

  SqlShell(Console console, SqlSession session) {
    this.console = console;
    this.session = session;
  }

  /** Takes lines from a pipe, up to the first error. */
  void follow(SqlFile source) throws IOException, SQLException {
    BufferedReader lines = new BufferedReader(source.text());
    StringBuilder pending = new StringBuilder();
    int linesBefore = 0;
    int linesRead = 0;
    for (String line = readLine(lines); line != null; line = done ? null : readLine(lines)) {
      linesRead++;
      if (isDotCommand(line) && Script.isComplete(pending.toString())) {
        session.run(source, new StringReader(pending.toString()), linesBefore);
        dotCommand(line);
      } else {
        pending.append(line);
        if (!line.stripTrailing().endsWith(";") || !Script.isComplete(pending.toString())) {
          continue;
        }
        session.run(source, new StringReader(pending.toString()), linesBefore);
      }
      pending.setLength(0);
      linesBefore = linesRead;
    }
    session.run(source, new StringReader(pending.toString()), linesBefore);
  }

  /** Returns a line with its line feed. A carriage return is text here, and ends nothing. */
  private static @Nullable String readLine(Reader text) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = text.read(); c >= 0; c = c == '\n' ? -1 : text.read()) {
      line.append((char) c);
    }
    return line.isEmpty() ? null : line.toString();
  }

  /** Takes lines from a person, who may go on after an error. */
  void interact() throws IOException, SQLException {
    try (Terminal terminal = TerminalBuilder.builder().system(true).encoding(UTF_8).build()) {
      terminal.handle(Terminal.Signal.INT, signal -> session.cancel());
      LineReader reader = lineReader(terminal);
      console.err().println("End a statement with ; or type .help");
      while (!done) {
        try {
          take(reader.readLine("nomt> "));
        } catch (UserInterruptException e) {
          // Ctrl-C at the prompt drops what was typed.
        } catch (EndOfFileException e) {
          done = true;
        }
      }
    }
  }

  private void take(String input) throws IOException, SQLException {
    try {
      if (isDotCommand(input)) {
        dotCommand(input);
      } else {
        session.run(null, new StringReader(input), 0);
      }
    } catch (NegativeAnswer | BadInputException e) {
      console.flush();
      console.message(String.valueOf(e.getMessage()));
    }
  }

  private LineReader lineReader(Terminal terminal) {
    DefaultParser statements =
        new DefaultParser() {
          @Override
          public ParsedLine parse(String line, int cursor, ParseContext context) {
            if (context == ParseContext.ACCEPT_LINE
                && !isDotCommand(line)
                && !Script.isComplete(line)) {
              throw new EOFError(-1, -1, "the statement goes on");
            }
            return super.parse(line, cursor, context);
          }
        };
    return LineReaderBuilder.builder()
        .terminal(terminal)
        .parser(statements.escapeChars(null).blockCommentDelims(null).lineCommentDelims(null))
        .completer(new StringsCompleter(this::completions))
        .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
        .option(LineReader.Option.CASE_INSENSITIVE, true)
        .variable(LineReader.SECONDARY_PROMPT_PATTERN, "  ... ")
        .variable(LineReader.HISTORY_FILE, historyFile())
        .build();
  }

  private static Path historyFile() {
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    return Path.of(home, ".nomt_history");
  }

  private List<String> completions() {
    List<String> words = new ArrayList<>(DOT_COMMANDS);
    try {
      session.tables().forEach(table -> words.add(Printable.escape(table)));
    } catch (SQLException e) {
      console.message(String.valueOf(e.getMessage()));
    }
    return words;
  }

  private static boolean isDotCommand(String line) {
    return line.stripLeading().startsWith(".");
  }

  private void dotCommand(String line) throws SQLException {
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
      case ".quit", ".exit" -> done = true;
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
