package dev.nomt4j.cli.input.script;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.InputLimits;
import dev.nomt4j.sql.internal.parse.Script;
import java.io.IOException;
import java.io.Reader;
import java.sql.SQLException;

/**
 * The text of a script, and a place in it. It reads no further than it must, so that a pipe can
 * feed it a statement at a time.
 */
public final class ScriptText {
  private static final int MAX_REMARK_CHARS = 80;

  private final Reader in;
  private final char[] buffer = new char[1 << 14];
  private int position;
  private int limit;
  private int line = 1;
  private int column = 1;
  private int endlessCommentLine;
  private String lastRemark = "";

  public ScriptText(Reader in) {
    this.in = in;
  }

  public int line() {
    return line;
  }

  /** Returns the line of a comment within which the text has ended, or 0. */
  public int endlessCommentLine() {
    return endlessCommentLine;
  }

  /** Returns the start of the last comment after {@code --} that had any words. */
  String lastRemark() {
    return lastRemark;
  }

  /** Returns a character that is a few places ahead, or -1 past the end. */
  public int peek(int ahead) throws IOException {
    while (position + ahead >= limit) {
      System.arraycopy(buffer, position, buffer, 0, limit - position);
      limit -= position;
      position = 0;
      int count = in.read(buffer, limit, buffer.length - limit);
      if (count < 0) {
        return -1;
      }
      limit += count;
    }
    return buffer[position + ahead];
  }

  boolean startsWith(String text) throws IOException {
    for (int i = 0; i < text.length(); i++) {
      if (peek(i) != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Takes a character, or returns -1 at the end. */
  int read() throws IOException {
    int c = peek(0);
    if (c == '\n') {
      line++;
      column = 1;
    } else if (c >= 0 && !Character.isLowSurrogate((char) c) && c != '\uFEFF') {
      column++;
    }
    position += c < 0 ? 0 : 1;
    return c;
  }

  /** Passes over blanks, comments and semicolons, and returns whether anything follows. */
  public boolean skipToCommand() throws IOException {
    while (skipBlanks() && peek(0) == ';') {
      read();
    }
    return peek(0) >= 0;
  }

  /** Passes over blanks and comments, and returns whether anything follows. */
  boolean skipBlanks() throws IOException {
    for (int c = peek(0); c >= 0; c = peek(0)) {
      if (startsWith("--")) {
        skipRemark();
      } else if (startsWith("/*")) {
        skipComment();
      } else if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF') {
        read();
      } else {
        return true;
      }
    }
    return false;
  }

  private void skipRemark() throws IOException {
    StringBuilder remark = new StringBuilder();
    for (int c = read(); c >= 0 && c != '\n'; c = read()) {
      if (remark.length() < MAX_REMARK_CHARS) {
        remark.append((char) c);
      }
    }
    String words = remark.substring(2).strip();
    lastRemark = words.isEmpty() ? lastRemark : words;
  }

  private void skipComment() throws IOException {
    int firstLine = line;
    read();
    read();
    while (!startsWith("*/")) {
      if (read() < 0) {
        endlessCommentLine = firstLine;
        return;
      }
    }
    read();
    read();
  }

  /** Takes the rest of the line, and returns it without its line feed. */
  public String readLine() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int c = read(); c >= 0 && c != '\n'; c = read()) {
      if (text.length() == InputLimits.TEXT_CHARS) {
        throw new BadInputException(InputLimits.tooLong("line " + line));
      }
      text.append((char) c);
    }
    return text.toString();
  }

  /**
   * Takes the statement that {@link #skipToCommand} has found.
   *
   * @throws SQLException if it is too long
   */
  public Script.Piece readStatement() throws IOException, SQLException {
    Script.Piece start = new Script.Piece("", line, column);
    try {
      Script.Piece piece = requireNonNull(new Script(new UpToSemicolon()).next());
      return new Script.Piece(piece.sql(), start.line(), start.column());
    } catch (SQLException e) {
      throw new SQLException(start.describe(e), e.getSQLState(), e);
    }
  }

  /** Stops each read at a semicolon, so that a buffer takes nothing of what follows a statement. */
  private final class UpToSemicolon extends Reader {
    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      int count = 0;
      for (int c = 0; count < length && c != ';' && peek(0) >= 0; ) {
        c = ScriptText.this.read();
        into[offset + count++] = (char) c;
      }
      return count == 0 ? -1 : count;
    }

    @Override
    public void close() {}
  }
}
