package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.parse.Tokens;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Rewrites JDBC's escapes in braces as plain SQL. Calcite reads those for dates and times, and most
 * of those for functions, if the opening brace and its keyword are one token.
 */
final class JdbcEscapes {
  /** The functions that JDBC names as SQL does, and that Calcite knows only outside an escape. */
  private static final Set<String> PLAIN_FUNCTIONS =
      Set.of(
          "CHAR_LENGTH",
          "CHARACTER_LENGTH",
          "CURRENT_DATE",
          "CURRENT_TIME",
          "CURRENT_TIMESTAMP",
          "EXTRACT",
          "OCTET_LENGTH",
          "POSITION");

  private static final Map<String, String> TYPES =
      Map.of(
          "BIT",
          "BOOLEAN",
          "LONGVARCHAR",
          "VARCHAR",
          "LONGNVARCHAR",
          "VARCHAR",
          "NCLOB",
          "VARCHAR",
          "LONGVARBINARY",
          "VARBINARY");

  private final Tokens in;
  private final List<Token> out = new ArrayList<>();

  private JdbcEscapes(List<Token> tokens) {
    this.in = new Tokens(tokens);
  }

  static List<Token> rewrite(List<Token> tokens) {
    if (tokens.stream().noneMatch(token -> token.is("{"))) {
      return tokens;
    }
    JdbcEscapes escapes = new JdbcEscapes(tokens);
    while (!escapes.in.atEnd()) {
      escapes.next();
    }
    return escapes.out;
  }

  /** Copies a token, or a whole escape. In a pattern of MATCH_RECOGNIZE, braces are not escapes. */
  private void next() {
    if (!in.peek().is("{") || in.peek(1).type() != Token.Type.WORD) {
      out.add(in.next());
      return;
    }
    Token brace = in.next();
    Token keyword = in.next();
    switch (Names.upperAscii(keyword.text())) {
      case "FN" -> function(brace);
      case "D", "T", "TS" -> time(brace, keyword);
      case "ESCAPE", "LIMIT" -> {
        out.add(keyword);
        copyToEnd();
      }
      case "OJ" -> copyToEnd();
      default -> throw keyword.failure(SqlState.SYNTAX, "there is no JDBC escape " + keyword);
    }
  }

  /** Calcite would cut a time that is finer than a millisecond, so that becomes a plain literal. */
  private void time(Token brace, Token keyword) {
    if (in.peek().type() == Token.Type.STRING && in.peek().text().matches(".*\\.\\d{4,}")) {
      out.add(keyword.as(Token.Type.WORD, keyword.is("T") ? "TIME" : "TIMESTAMP"));
      copyToEnd();
    } else {
      keep(brace.as(Token.Type.SYMBOL, "{" + keyword.text()));
    }
  }

  private void function(Token brace) {
    Token name = in.peek();
    if (name.is("USER") || name.is("DATABASE")) {
      throw name.failure(SqlState.NOT_SUPPORTED, "there are no users, and no catalogs");
    } else if (name.is("CONVERT")) {
      convert(name);
    } else if (name.isAny(PLAIN_FUNCTIONS)) {
      copyToEnd();
    } else {
      int start = out.size();
      keep(brace.as(Token.Type.SYMBOL, "{fn"));
      // Calcite knows these functions in upper case only.
      if (name.type() == Token.Type.WORD) {
        out.set(start + 1, name.as(Token.Type.WORD, Names.upperAscii(name.text())));
      }
    }
  }

  /** Turns {@code CONVERT(x, SQL_INTEGER)} into {@code CAST(x AS INTEGER)}. */
  private void convert(Token name) {
    in.next();
    out.add(name.as(Token.Type.WORD, "CAST"));
    copyToEnd();
    int last = out.size() - 1;
    if (last < 3 || !out.get(last).is(")") || !out.get(last - 2).is(",")) {
      throw name.failure(SqlState.SYNTAX, "CONVERT takes a value and a type, such as SQL_INTEGER");
    }
    String type = Names.upperAscii(out.get(last - 1).text()).replaceFirst("^SQL_", "");
    out.set(last - 2, out.get(last - 2).as(Token.Type.WORD, "AS"));
    out.set(
        last - 1, out.get(last - 1).as(out.get(last - 1).type(), TYPES.getOrDefault(type, type)));
  }

  private void keep(Token opening) {
    out.add(opening);
    copyToEnd();
    out.add(in.peek(-1));
  }

  /** Copies what is inside the escape, and takes its closing brace. */
  private void copyToEnd() {
    while (!in.atEnd() && !in.peek().is("}")) {
      next();
    }
    in.expect("}");
  }
}
