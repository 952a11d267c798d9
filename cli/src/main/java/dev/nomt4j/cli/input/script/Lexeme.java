package dev.nomt4j.cli.input.script;

import dev.nomt4j.sql.internal.parse.Script;

/**
 * A token of a dump.
 *
 * @param text without quotes or escapes; of a blob, its hex digits
 */
record Lexeme(Sort sort, String text) {
  /** A WORD is a keyword or a name; a NAME was quoted. */
  enum Sort {
    WORD,
    NAME,
    STRING,
    BLOB,
    NUMBER,
    SYMBOL
  }

  static final Lexeme END = new Lexeme(Sort.SYMBOL, "");

  /** Returns a token that stands for any SQL, which is written as it is. */
  static Lexeme verbatim(String sql) {
    return new Lexeme(Sort.SYMBOL, sql);
  }

  /** Tells whether this is a keyword, in any case, or a symbol. */
  boolean is(String word) {
    return (sort == Sort.WORD || sort == Sort.SYMBOL) && text.equalsIgnoreCase(word);
  }

  boolean isName() {
    return sort == Sort.WORD || sort == Sort.NAME;
  }

  String sql() {
    return switch (sort) {
      case NAME -> Script.quote(text);
      case STRING -> "'" + text.replace("'", "''") + "'";
      case BLOB -> "X'" + text + "'";
      default -> text;
    };
  }
}
