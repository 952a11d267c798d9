package dev.nomt4j.cli.sql;

import dev.nomt4j.cli.command.TextOptions;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CodePage;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.TextDecoder;
import dev.nomt4j.cli.input.UnixLineEnds;
import dev.nomt4j.sql.internal.parse.Script;
import java.io.IOException;
import java.io.Reader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A script in a file or a pipe, however it was saved. */
final class SqlFile {
  private static final Pattern QUOTED_OR_COMMENT =
      Pattern.compile("(?s)'[^']*'|\"[^\"]*\"|`[^`]*`|\\[[^]]*]|(?<comment>--[^\n]*|/\\*.*?\\*/)");

  private final InputFile file;
  private final Reader text;
  private final CodePage codePage;

  SqlFile(InputFile file, TextOptions options) throws IOException {
    TextDecoder decoding = file.text(options.charset());
    this.file = file;
    this.text = options.keepCr ? decoding : new UnixLineEnds(decoding);
    this.codePage = new CodePage(file, decoding);
  }

  String name() {
    return file.name();
  }

  /** Returns the text, whose statements must pass through {@link #sql}. */
  Reader text() {
    return text;
  }

  /** Returns a statement as it is to be run. Comments are never stored, so any bytes will do. */
  String sql(Script.Piece piece) {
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
