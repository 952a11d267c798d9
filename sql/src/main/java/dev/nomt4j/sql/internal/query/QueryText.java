package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.ViewDef;
import dev.nomt4j.sql.internal.parse.Lexer;
import dev.nomt4j.sql.internal.parse.Token;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A query in Calcite's dialect, a token to a line, so that the line of an error names its token.
 * Texts are equal if Calcite would read the same, and label the columns alike.
 */
public final class QueryText {
  private final String sql;
  private final List<Token> byLine = new ArrayList<>();
  private final List<String> labels;

  QueryText(List<Token> tokens, List<String> labels) {
    StringBuilder text = new StringBuilder();
    for (Token token : tokens) {
      String piece = token.type() == Token.Type.NAME ? CalciteNames.of(token.sql()) : token.sql();
      text.append(piece).append('\n');
      byLine.addAll(
          Collections.nCopies(
              token.type() == Token.Type.STRING ? (int) piece.lines().count() : 1, token));
    }
    this.sql = text.toString();
    this.labels = labels;
  }

  /** Translates a view's query. */
  public static QueryText of(ViewDef view, Catalog catalog) {
    return new CalciteTranslator(catalog, new Object[0], List.of())
        .translate(Lexer.stored(view.query()), false);
  }

  public String sql() {
    return sql;
  }

  /** Returns the token on a line, which counts from 1, or the nearest. */
  public Token tokenAt(int line) {
    return byLine.get(Math.max(0, Math.min(byLine.size(), line) - 1));
  }

  public boolean isPastEnd(int line) {
    return line > byLine.size();
  }

  /** Returns each item of the select list as it was written, or nothing if there is a star. */
  public List<String> labels() {
    return labels;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof QueryText text && sql.equals(text.sql) && labels.equals(text.labels);
  }

  @Override
  public int hashCode() {
    return sql.hashCode();
  }
}
