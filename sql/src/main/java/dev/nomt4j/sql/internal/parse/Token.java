package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import java.util.Set;

/**
 * A piece of a statement.
 *
 * @param text without quotes or escapes
 * @param source the whole statement; empty for a token that we made up
 * @param parameter for a question mark, how many came before it
 */
public record Token(Type type, String text, String source, int start, int end, int parameter) {
  /** A WORD is a keyword or a name; a NAME was quoted. */
  public enum Type {
    WORD,
    NAME,
    STRING,
    BLOB,
    NUMBER,
    PARAMETER,
    SYMBOL,
    END
  }

  public static Token of(Type type, String text) {
    return new Token(type, text, "", 0, 0, 0);
  }

  /** Returns another token in this one's place. */
  public Token as(Type newType, String newText) {
    return new Token(newType, newText, source, start, end, 0);
  }

  /** Returns whether an expression can end with this. */
  boolean endsOperand() {
    return type == Type.SYMBOL
        ? is(")") || is("]") || is("}")
        : type != Type.WORD || isName() || isAny(Keywords.VALUES);
  }

  public Token asParameter(int index) {
    return new Token(Type.PARAMETER, "?", source, start, end, index);
  }

  /** Returns whether this is a keyword, in any case, or a symbol. */
  public boolean is(String word) {
    return type == Type.SYMBOL
        ? text.equals(word)
        : type == Type.WORD && text.equalsIgnoreCase(word);
  }

  public boolean isAny(Set<String> upperCase) {
    return (type == Type.WORD || type == Type.SYMBOL) && upperCase.contains(Names.upperAscii(text));
  }

  public boolean isName() {
    return type == Type.NAME || (type == Type.WORD && !isAny(Keywords.RESERVED));
  }

  /** Returns text that reads as this token. */
  public String sql() {
    return switch (type) {
      case NAME -> Names.quote(text);
      case STRING -> Names.quoteText(text);
      case BLOB -> "X'" + Names.upperAscii(text) + "'";
      default -> text;
    };
  }

  public SqlFailure failure(SqlState state, String reason) {
    return locate(state.failure(reason));
  }

  /** Places a failure at this token. */
  public SqlFailure locate(SqlFailure failure) {
    if (source.isEmpty()) {
      return failure;
    }
    int lineStart = source.lastIndexOf('\n', start - 1) + 1;
    int line = 1 + (int) source.chars().limit(lineStart).filter(c -> c == '\n').count();
    return failure.at(line, 1 + source.codePointCount(lineStart, start));
  }

  @Override
  public String toString() {
    return type == Type.END ? "the end of the statement" : Values.describe(text);
  }
}
