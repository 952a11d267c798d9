package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Unicode;
import dev.nomt4j.sql.internal.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Cuts a statement into tokens, and enforces the limits on its size. */
public final class Lexer {
  /** The most characters in a statement. */
  public static final int MAX_LENGTH = 16 << 20;

  /** How deep parentheses and CASE may nest. */
  static final int MAX_DEPTH = 64;

  private static final List<String> SYMBOLS =
      List.of(
          ",", "(", ")", "::", "<=", ">=", "<>", "!=", "==", "||", "=>", "<<", ">>", "=", "<", ">",
          "+", "-", "*", "/", "%", ".", ";", ":", "&", "|", "^", "{", "}", "$", "[", "]");

  private static final Map<String, String> LACKING =
      Map.of(
          "->",
          "the JSONB operator ->",
          "#>",
          "the JSONB operator #>",
          "@>",
          "the operator @>",
          "<@",
          "the operator <@",
          "~",
          "the operator ~",
          "$$",
          "text between dollar signs");

  private final String sql;
  private final List<Token> tokens = new ArrayList<>();
  private int offset;
  private int start;
  private int parameters;
  private int openParentheses;
  private int openCases;
  private int openBrackets;

  private Lexer(String sql) {
    this.sql = sql;
  }

  /** Returns the tokens, with an END after them. */
  static List<Token> read(String sql) {
    if (sql.length() > MAX_LENGTH) {
      throw tooLong();
    }
    Lexer lexer = new Lexer(sql);
    while (lexer.skipBlanks()) {
      lexer.next();
    }
    lexer.add(Token.Type.END, "");
    return lexer.tokens;
  }

  /** Returns the tokens of text from the catalog, which have no place in the user's statement. */
  public static List<Token> stored(String sql) {
    return read(sql).stream()
        .filter(token -> token.type() != Token.Type.END)
        .map(token -> Token.of(token.type(), token.text()))
        .toList();
  }

  static SqlFailure tooLong() {
    return SqlState.LIMIT.failure("a statement has at most " + MAX_LENGTH + " characters");
  }

  private char peek(int ahead) {
    return offset + ahead < sql.length() ? sql.charAt(offset + ahead) : '\0';
  }

  private boolean skipBlanks() {
    for (start = offset; offset < sql.length(); start = offset) {
      char c = peek(0);
      if (isBlank(c)) {
        offset++;
      } else if (c == '-' && peek(1) == '-') {
        int end = sql.indexOf('\n', offset);
        offset = end < 0 ? sql.length() : end;
      } else if (c == '/' && peek(1) == '*') {
        int end = sql.indexOf("*/", offset + 2);
        if (end < 0) {
          throw failure(SqlState.SYNTAX, "this comment has no end");
        }
        offset = end + 2;
      } else {
        return true;
      }
    }
    return false;
  }

  static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF';
  }

  private void next() {
    char c = peek(0);
    if (isDigit(c) || (c == '.' && isDigit(peek(1)))) {
      number();
    } else if (c == '\'') {
      add(Token.Type.STRING, quoted('\''));
    } else if (c == '[' && peek(1) == ']' && !startsSubscript()) {
      throw failure(SqlState.NOT_SUPPORTED, "array columns are not supported");
    } else if (c == '"' || c == '`' || (c == '[' && !startsSubscript())) {
      add(Token.Type.NAME, checkedName(quoted(c == '[' ? ']' : c)));
    } else if (peek(1) == '\'' && "xXnN".indexOf(c) >= 0) {
      prefixedString(c);
    } else if (Unicode.isLetter(c) || c == '_') {
      word();
    } else if (c == '?') {
      offset++;
      tokens.add(new Token(Token.Type.PARAMETER, "?", sql, start, offset, parameters++));
    } else {
      symbol();
    }
  }

  /** A bracket quotes a name, except after ARRAY, MAP and MULTISET, and as in {@code a[1]}. */
  private boolean startsSubscript() {
    if (tokens.isEmpty()) {
      return false;
    }
    Token last = tokens.get(tokens.size() - 1);
    boolean endsOperand = last.isName() || last.is(")") || last.is("]");
    return last.end() == offset
        && (last.isAny(Set.of("ARRAY", "MAP", "MULTISET"))
            || (endsOperand && (isDigit(peek(1)) || peek(1) == '\'')));
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isWordPart(char c) {
    return Unicode.isLetterOrDigit(c) || c == '_' || c == '$';
  }

  private void skipDigits() {
    while (isDigit(peek(0))) {
      offset++;
    }
  }

  private void number() {
    skipDigits();
    if (peek(0) == '.') {
      offset++;
      skipDigits();
    }
    int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if ((peek(0) == 'e' || peek(0) == 'E') && isDigit(peek(1 + sign))) {
      offset += 1 + sign;
      skipDigits();
    }
    if (isWordPart(peek(0))) {
      throw failure(SqlState.SYNTAX, "a number runs into a name; write bytes as X'00ff'");
    }
    add(Token.Type.NUMBER, sql.substring(start, offset));
  }

  private String quoted(char close) {
    int from = offset + 1;
    int end = sql.indexOf(close, from);
    while (end >= 0 && close != ']' && end + 1 < sql.length() && sql.charAt(end + 1) == close) {
      end = sql.indexOf(close, end + 2);
    }
    if (end < 0) {
      throw failure(SqlState.SYNTAX, "the closing " + close + " is missing");
    }
    offset = end + 1;
    String text = sql.substring(from, end);
    return text.indexOf(close) < 0 ? text : text.replace("" + close + close, "" + close);
  }

  private void prefixedString(char prefix) {
    offset++;
    String text = quoted('\'');
    boolean blob = prefix == 'x' || prefix == 'X';
    if (blob && !Values.isHex(text)) {
      throw failure(SqlState.SYNTAX, "X'...' takes pairs of hex digits");
    }
    add(blob ? Token.Type.BLOB : Token.Type.STRING, text);
  }

  private void word() {
    while (isWordPart(peek(0))) {
      offset++;
    }
    String word = checkedName(sql.substring(start, offset));
    add(Token.Type.WORD, word);
    openCases = nest(openCases, word.equalsIgnoreCase("CASE"), word.equalsIgnoreCase("END"));
  }

  private String checkedName(String name) {
    if (name.isEmpty() || name.length() > Names.MAX_LENGTH) {
      throw failure(SqlState.SYNTAX, "a name has 1 to " + Names.MAX_LENGTH + " characters");
    }
    if (name.codePoints()
        .anyMatch(c -> (c < ' ' && c != '\t') || Character.getType(c) == Character.SURROGATE)) {
      throw failure(
          SqlState.SYNTAX, "a name cannot contain a control character or half of a surrogate pair");
    }
    return name;
  }

  private void symbol() {
    for (int length = 1; length <= 2 && "-#@<~$".indexOf(peek(0)) >= 0; length++) {
      String form = LACKING.get(sql.substring(offset, Math.min(sql.length(), offset + length)));
      if (form != null) {
        throw failure(SqlState.NOT_SUPPORTED, form + " is not supported");
      }
    }
    for (String symbol : SYMBOLS) {
      if (sql.startsWith(symbol, offset) && (!symbol.equals("]") || openBrackets-- > 0)) {
        offset += symbol.length();
        openBrackets += symbol.equals("[") ? 1 : 0;
        add(Token.Type.SYMBOL, symbol.equals("==") ? "=" : symbol);
        openParentheses = nest(openParentheses, "([{".contains(symbol), ")]}".contains(symbol));
        return;
      }
    }
    throw failure(
        SqlState.SYNTAX, String.format("unexpected character U+%04X", sql.codePointAt(offset)));
  }

  /** Returns how many of one kind are open after a token. */
  private int nest(int open, boolean opens, boolean closes) {
    if (opens && openParentheses + openCases == MAX_DEPTH) {
      throw failure(
          SqlState.TOO_COMPLEX, "parentheses and CASE nest at most " + MAX_DEPTH + " deep");
    }
    return opens ? open + 1 : closes ? Math.max(0, open - 1) : open;
  }

  private void add(Token.Type type, String text) {
    tokens.add(new Token(type, text, sql, start, offset, 0));
  }

  private SqlFailure failure(SqlState state, String reason) {
    return new Token(Token.Type.END, "", sql, start, start, 0).failure(state, reason);
  }
}
