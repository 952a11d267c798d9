package dev.nomt4j.cli.sql;

import dev.nomt4j.cli.command.TextOptions;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.script.ScriptText;
import dev.nomt4j.cli.input.script.SqlFile;
import dev.nomt4j.sql.internal.parse.Script;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Optional;

/** Reads a whole script from a file, as the command sql would run it. */
public final class SqlText {
  private SqlText() {}

  /** Returns the statements, each on the line where it was, or nothing if they are too long. */
  public static Optional<String> read(InputFile file, TextOptions options, int maxChars)
      throws IOException {
    SqlFile source = new SqlFile(file, options.charset(), options.keepCr);
    ScriptText script = source.text();
    StringBuilder text = new StringBuilder();
    long line = 1;
    try {
      while (script.skipToCommand()) {
        Script.Piece piece = script.readStatement();
        String sql = source.sql(piece);
        if (text.length() + piece.line() - line + sql.length() > maxChars) {
          return Optional.empty();
        }
        text.append("\n".repeat((int) (piece.line() - line))).append(sql).append(';');
        line = piece.line() + sql.chars().filter(c -> c == '\n').count();
      }
    } catch (SQLException tooLong) {
      return Optional.empty();
    }
    if (script.endlessCommentLine() > 0) {
      throw file.error(script.endlessCommentLine(), "this comment has no end");
    }
    return Optional.of(text.toString());
  }
}
