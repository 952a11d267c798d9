package dev.nomt4j.cli.sql;

import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.script.Dump;
import dev.nomt4j.cli.input.script.DumpReader;
import dev.nomt4j.cli.input.script.ScriptText;
import dev.nomt4j.cli.input.script.SqlFile;
import dev.nomt4j.sql.internal.parse.Script;
import java.io.IOException;
import java.io.StringReader;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Runs statements, dot commands and dumps as they come, up to the first that fails. */
final class ScriptRunner {
  private final SqlSession session;
  private final DotCommands dotCommands;
  private final boolean skipUnsupported;

  ScriptRunner(Console console, SqlSession session, boolean skipUnsupported) {
    this.session = session;
    this.dotCommands = new DotCommands(console, session);
    this.skipUnsupported = skipUnsupported;
  }

  /** Tells whether {@code .quit} has come, after which nothing more is run. */
  boolean hasQuit() {
    return dotCommands.hasQuit();
  }

  void run(String typed) throws IOException, SQLException {
    run(new ScriptText(new StringReader(typed)), null);
  }

  void run(SqlFile source) throws IOException, SQLException {
    try {
      run(source.text(), source);
    } catch (NegativeAnswer e) {
      source.file().blameIfBinary();
      throw e;
    }
  }

  private void run(ScriptText text, @Nullable SqlFile source) throws IOException, SQLException {
    while (!hasQuit() && text.skipToCommand()) {
      if (text.peek(0) == '.') {
        dotCommand(text, source);
      } else if (source != null && DumpReader.startsHere(text)) {
        try (Dump dump = DumpReader.read(source)) {
          new DumpLoad(session.connection(), source.file(), skipUnsupported).run(dump);
        }
      } else {
        statement(text, source);
      }
    }
    if (text.endlessCommentLine() > 0) {
      throw new NegativeAnswer(
          prefix(source) + "line " + text.endlessCommentLine() + ": this comment has no end");
    }
  }

  private static String prefix(@Nullable SqlFile source) {
    return source == null ? "" : source.file().name() + ", ";
  }

  private void dotCommand(ScriptText text, @Nullable SqlFile source)
      throws IOException, SQLException {
    int line = text.line();
    try {
      dotCommands.run(text.readLine());
    } catch (BadInputException e) {
      throw source == null ? e : source.file().error(line, e.getMessage());
    }
  }

  private void statement(ScriptText text, @Nullable SqlFile source) throws IOException {
    Script.Piece piece;
    try {
      piece = text.readStatement();
    } catch (SQLException e) {
      throw new NegativeAnswer(prefix(source) + e.getMessage(), e);
    }
    try {
      session.execute(source == null ? piece.sql() : source.sql(piece));
    } catch (SQLException e) {
      throw new NegativeAnswer(prefix(source) + piece.describe(e), e);
    }
  }
}
