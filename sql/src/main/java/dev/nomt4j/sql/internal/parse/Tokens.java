package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** A place in a run of tokens, and the steps that every part of the grammar takes. */
public final class Tokens {
  private final List<Token> tokens;
  private final Token end;
  private int position;

  public Tokens(List<Token> tokens) {
    this.tokens = tokens;
    this.end =
        tokens.isEmpty()
            ? Token.of(Token.Type.END, "")
            : tokens.get(tokens.size() - 1).as(Token.Type.END, "");
  }

  public Token peek() {
    return peek(0);
  }

  public Token peek(int ahead) {
    int index = position + ahead;
    return index >= 0 && index < tokens.size() ? tokens.get(index) : end;
  }

  public Token next() {
    Token token = peek();
    position++;
    return token;
  }

  public int position() {
    return position;
  }

  public void rewind(int earlier) {
    position = earlier;
  }

  public List<Token> since(int earlier) {
    return List.copyOf(tokens.subList(earlier, position));
  }

  public boolean atEnd() {
    return peek().type() == Token.Type.END || peek().is(";");
  }

  public boolean accept(String word) {
    boolean found = peek().is(word);
    position += found ? 1 : 0;
    return found;
  }

  /** Takes all of the words, or none. */
  public boolean accept(String first, String... rest) {
    for (int i = 0; i <= rest.length; i++) {
      if (!peek(i).is(i == 0 ? first : rest[i - 1])) {
        return false;
      }
    }
    position += 1 + rest.length;
    return true;
  }

  public void expect(String word) {
    if (!accept(word)) {
      throw expected(word);
    }
  }

  public SqlFailure expected(String what) {
    return peek().failure(SqlState.SYNTAX, "expected " + what + ", but found " + peek());
  }

  /** Refuses a form of SQL that we lack, if its first words are next. */
  void refuse(String form, String first, String... rest) {
    Token place = peek();
    if (accept(first, rest)) {
      throw place.failure(SqlState.NOT_SUPPORTED, form + " is not supported");
    }
  }

  /** Refuses the next word, if it is one of some that start forms we lack. */
  void refuseAny(String before, Set<String> words) {
    if (peek().isAny(words)) {
      refuse(before + Names.upperAscii(peek().text()), peek().text());
    }
  }

  /** Takes CASCADE or RESTRICT, if either is next, and returns whether it was CASCADE. */
  boolean cascade() {
    return !accept("RESTRICT") && accept("CASCADE");
  }

  public Token name() {
    if (!peek().isName()) {
      throw expected(
          peek().type() == Token.Type.WORD ? "a name (a reserved word needs quotes)" : "a name");
    }
    return next();
  }

  TableName tableName() {
    Token first = name();
    return accept(".") ? new TableName(first, name()) : new TableName(null, first);
  }

  <T> List<T> commaList(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (accept(","));
    return items;
  }

  <T> List<T> parenthesized(Supplier<T> item) {
    expect("(");
    List<T> items = commaList(item);
    expect(")");
    return items;
  }

  long integer() {
    Token token = peek();
    if (Expression.constant(this) instanceof Expression.Literal literal
        && (literal.value() instanceof Integer || literal.value() instanceof Long)) {
      return ((Number) literal.value()).longValue();
    }
    throw token.failure(SqlState.SYNTAX, "expected an integer, but found " + token);
  }

  /** Takes at least one token, up to the end, an unmatched parenthesis, or a stop outside any. */
  public List<Token> until(BooleanSupplier stop) {
    int start = position;
    for (int depth = 0;
        !atEnd() && (depth > 0 || !(peek().is(")") || stop.getAsBoolean()));
        position++) {
      depth += peek().is("(") || peek().is("[") ? 1 : peek().is(")") || peek().is("]") ? -1 : 0;
    }
    if (position == start) {
      throw expected("an expression");
    }
    return since(start);
  }

  /** Takes a pair of parentheses, and returns what is between them. */
  List<Token> group() {
    expect("(");
    List<Token> inside = until(() -> false);
    expect(")");
    return inside;
  }
}
