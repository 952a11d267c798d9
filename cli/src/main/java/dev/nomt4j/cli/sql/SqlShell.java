package dev.nomt4j.cli.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.output.Printable;
import dev.nomt4j.sql.internal.parse.Script;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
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

/** SQL and dot commands, typed at a terminal. */
final class SqlShell {
  private final Console console;
  private final SqlSession session;
  private final ScriptRunner runner;

  SqlShell(Console console, SqlSession session, ScriptRunner runner) {
    this.console = console;
    this.session = session;
    this.runner = runner;
  }

  /** Takes lines from a person, who may go on after an error. */
  void interact() throws IOException, SQLException {
    try (Terminal terminal = TerminalBuilder.builder().system(true).encoding(UTF_8).build()) {
      terminal.handle(Terminal.Signal.INT, signal -> session.cancel());
      LineReader reader = lineReader(terminal);
      console.err().println("End a statement with ; or type .help");
      while (!runner.hasQuit()) {
        try {
          take(reader.readLine("nomt> "));
        } catch (UserInterruptException e) {
          // Ctrl-C at the prompt drops what was typed.
        } catch (EndOfFileException e) {
          return;
        }
      }
    }
  }

  private void take(String input) throws IOException, SQLException {
    try {
      runner.run(input);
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
                && !line.stripLeading().startsWith(".")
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
    List<String> words = new ArrayList<>(DotCommands.NAMES);
    try {
      session.tables().forEach(table -> words.add(Printable.escape(table)));
    } catch (SQLException e) {
      console.message(String.valueOf(e.getMessage()));
    }
    return words;
  }
}
