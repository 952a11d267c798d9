package dev.nomt4j.cli.input.script;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.InputLimits;
import dev.nomt4j.cli.input.script.Lexeme.Sort;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/** Cuts a dump into statements of tokens. It takes what the driver's own lexer would refuse. */
final class DumpLexer {
  static final Pattern NUMERAL = Pattern.compile("-?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d{1,3})?");

  private static final int TOKEN_CHARS = 16;
  private static final int MAX_DEPTH = 200;
  private static final int MAX_TAG_CHARS = 64;
  private static final List<String> LONG_SYMBOLS =
      List.of("!~~*", "!~~", "~~*", "~~", "::", "<=", ">=", "<>", "!=", "==", "||", "<<", ">>");

  private final SqlFile source;
  private final ScriptText text;
  private final boolean postgres;
  private long statementChars;

  DumpLexer(SqlFile source, boolean postgres) {
    this.source = source;
    this.text = source.text();
    this.postgres = postgres;
  }

  /** Takes a statement and its semicolon. The statements within a trigger do not end it. */
  Phrase statement() throws IOException {
    List<Lexeme> tokens = new ArrayList<>();
    statementChars = 0;
    int depth = 0;
    while (text.skipBlanks()) {
      Lexeme token = token();
      if (token.is(";") && !isInsideBody(tokens)) {
        return new Phrase(tokens);
      }
      depth += token.is("(") || token.is("[") ? 1 : token.is(")") || token.is("]") ? -1 : 0;
      if (depth > MAX_DEPTH) {
        throw new BadInputException("parentheses nest more than " + MAX_DEPTH + " deep, the limit");
      }
      count(TOKEN_CHARS);
      tokens.add(token);
    }
    throw cutShort();
  }

  private boolean isInsideBody(List<Lexeme> tokens) {
    int size = tokens.size();
    return !postgres
        && new Phrase(tokens).startsWith("CREATE", "TRIGGER")
        && !(tokens.get(size - 1).is("END") && tokens.get(size - 2).is(";"));
  }

  private Lexeme token() throws IOException {
    int c = text.peek(0);
    if (c == '\'') {
      return new Lexeme(Sort.STRING, quoted('\''));
    } else if (c == '"' || (!postgres && (c == '`' || c == '['))) {
      return new Lexeme(Sort.NAME, quoted(c == '[' ? ']' : c));
    } else if ((c == 'x' || c == 'X') && text.peek(1) == '\'') {
      text.read();
      return new Lexeme(Sort.BLOB, quoted('\''));
    } else if (isDigit(c) || (c == '.' && isDigit(text.peek(1)))) {
      return new Lexeme(Sort.NUMBER, number());
    } else if (c == '$' && postgres && !isDigit(text.peek(1))) {
      return new Lexeme(Sort.STRING, dollarQuoted());
    } else if (isWordPart(c)) {
      return new Lexeme(Sort.WORD, source.decode(takeWhile(DumpLexer::isWordPart), text.line()));
    }
    for (String symbol : LONG_SYMBOLS) {
      if (text.startsWith(symbol)) {
        return Lexeme.verbatim(take(symbol.length()));
      }
    }
    return Lexeme.verbatim(take(1));
  }

  private String quoted(int close) throws IOException {
    StringBuilder content = new StringBuilder();
    text.read();
    while (true) {
      char c = take();
      if (c == close && (close == ']' || text.peek(0) != close)) {
        return source.decode(content.toString(), text.line());
      }
      content.append(c == close ? take() : c);
    }
  }

  private String dollarQuoted() throws IOException {
    String tag = take(1) + takeWhile(c -> c != '$' && isWordPart(c)) + take(1);
    if (!tag.endsWith("$") || tag.length() > MAX_TAG_CHARS) {
      throw new BadInputException(quote(tag) + " does not start a string in dollar quotes");
    }
    StringBuilder content = new StringBuilder();
    while (!text.startsWith(tag)) {
      content.append(take());
    }
    take(tag.length());
    return source.decode(content.toString(), text.line());
  }

  private String number() throws IOException {
    String digits = takeWhile(c -> isDigit(c) || c == '.');
    if (text.peek(0) != 'e' && text.peek(0) != 'E') {
      return digits;
    }
    return digits + take(isDigit(text.peek(1)) ? 1 : 2) + takeWhile(DumpLexer::isDigit);
  }

  private String takeWhile(IntPredicate belongs) throws IOException {
    StringBuilder taken = new StringBuilder();
    while (belongs.test(text.peek(0))) {
      taken.append(take());
    }
    return taken.toString();
  }

  private String take(int length) throws IOException {
    StringBuilder taken = new StringBuilder(length);
    while (taken.length() < length) {
      taken.append(take());
    }
    return taken.toString();
  }

  private char take() throws IOException {
    int c = text.read();
    if (c < 0) {
      throw cutShort();
    }
    count(1);
    return (char) c;
  }

  private void count(int chars) {
    statementChars += chars;
    if (statementChars > InputLimits.TEXT_CHARS) {
      throw new BadInputException(InputLimits.tooLong("the statement"));
    }
  }

  private static BadInputException cutShort() {
    return new BadInputException("the dump is cut short in this statement");
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isWordPart(int c) {
    return c >= 0x80 || c == '_' || c == '$' || (c >= 0 && Character.isLetterOrDigit(c));
  }
}
