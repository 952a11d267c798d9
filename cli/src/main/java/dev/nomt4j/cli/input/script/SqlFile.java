package dev.nomt4j.cli.input.script;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CodePage;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.TextDecoder;
import dev.nomt4j.cli.input.UnixLineEnds;
import dev.nomt4j.sql.internal.parse.Script;
import java.io.IOException;
import java.nio.charset.Charset;
import java.sql.SQLException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A script in a file or a pipe, however it was saved. */
public final class SqlFile {
  private static final Pattern QUOTED_OR_COMMENT =
      Pattern.compile("(?s)'[^']*'|\"[^\"]*\"|`[^`]*`|\\[[^]]*]|(?<comment>--[^\n]*|/\\*.*?\\*/)");

  private final InputFile file;
  private final ScriptText text;
  private final CodePage codePage;

  public SqlFile(InputFile file, @Nullable Charset encoding, boolean keepCr) throws IOException {
    TextDecoder decoding = file.text(encoding);
    this.file = file;
    this.text = new ScriptText(keepCr ? decoding : new UnixLineEnds(decoding));
    this.codePage = new CodePage(file, decoding);
  }

  public InputFile file() {
    return file;
  }

  /** Returns the text, whose statements must pass through {@link #sql}. */
  public ScriptText text() {
    return text;
  }

  /**
   * Reads the statements for their letters alone. A dump needs no such trial: it is all or nothing.
   */
  public void requireDecodable() throws IOException {
    try {
      while (text.skipToCommand() && !DumpReader.startsHere(text)) {
        if (text.peek(0) == '.') {
          text.readLine();
        } else {
          sql(text.readStatement());
        }
      }
    } catch (SQLException tooLong) {
      // The run gets as far, and reports it.
    }
  }

  /** Returns text of a line as it is to be stored. */
  String decode(String raw, long line) {
    try {
      return codePage.read(raw);
    } catch (BadInputException e) {
      throw file.error(line, e.getMessage());
    }
  }

  /** Returns a statement as it is to be run. Comments are never stored, so any bytes will do. */
  public String sql(Script.Piece piece) {
    String raw = piece.sql();
    StringBuilder sql = new StringBuilder(raw.length());
    int done = 0;
    for (Matcher token = QUOTED_OR_COMMENT.matcher(raw); token.find(); ) {
      if (token.start("comment") >= 0) {
        decode(raw.substring(done, token.start()), piece.line(), sql);
        sql.append(token.group());
        done = token.end();
      }
    }
    decode(raw.substring(done), piece.line(), sql);
    return sql.toString();
  }

  private void decode(String code, int firstLine, StringBuilder sql) {
    int start = 0;
    while (start < code.length()) {
      int lineFeed = code.indexOf('\n', start);
      int end = lineFeed < 0 ? code.length() : lineFeed + 1;
      try {
        sql.append(codePage.read(code.substring(start, end)));
      } catch (BadInputException e) {
        throw file.error(firstLine + sql.chars().filter(c -> c == '\n').count(), e.getMessage());
      }
      start = end;
    }
  }
}
