package dev.nomt4j.cli.input.script;

import static dev.nomt4j.cli.input.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.nomt4j.cli.input.BadInputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A statement of a dump or a part of one, which is read from the front. */
final class Phrase {
  private final List<Lexeme> tokens;
  private int position;

  Phrase(List<Lexeme> tokens) {
    this.tokens = tokens;
  }

  /** Returns the tokens that have not been taken. */
  List<Lexeme> rest() {
    return tokens.subList(position, tokens.size());
  }

  boolean atEnd() {
    return position == tokens.size();
  }

  Lexeme peek(int ahead) {
    return position + ahead < tokens.size() ? tokens.get(position + ahead) : Lexeme.END;
  }

  Lexeme next() {
    if (atEnd()) {
      throw new BadInputException("the statement ends early");
    }
    return tokens.get(position++);
  }

  boolean startsWith(String... words) {
    return IntStream.range(0, words.length).allMatch(i -> peek(i).is(words[i]));
  }

  boolean startsWithAny(Collection<String> words) {
    return words.stream().anyMatch(peek(0)::is);
  }

  /** Takes these words if they are next. */
  boolean accept(String... words) {
    boolean found = startsWith(words);
    position += found ? words.length : 0;
    return found;
  }

  void expect(String word) {
    if (!accept(word)) {
      throw new BadInputException("expected " + word + ", not " + quote(peek(0).text()));
    }
  }

  /** Takes what is in the parentheses or brackets that come next. */
  Phrase group() {
    if (!accept("[")) {
      expect("(");
    }
    Phrase inside = until(rest -> rest.startsWith(")") || rest.startsWith("]"));
    next();
    return inside;
  }

  /** Takes tokens up to a place outside any parentheses, or else all. */
  Phrase until(Predicate<Phrase> place) {
    int start = position;
    for (int depth = 0; !atEnd() && (depth > 0 || !place.test(this)); position++) {
      Lexeme token = peek(0);
      depth += token.is("(") || token.is("[") ? 1 : token.is(")") || token.is("]") ? -1 : 0;
    }
    return new Phrase(tokens.subList(start, position));
  }

  /** Takes all, as the parts between commas. */
  List<Phrase> parts() {
    List<Phrase> parts = new ArrayList<>();
    while (!atEnd()) {
      parts.add(until(rest -> rest.peek(0).is(",")));
      accept(",");
    }
    return parts;
  }

  /** Takes a list of names in parentheses, if one is next. */
  List<String> names() {
    return startsWith("(")
        ? group().parts().stream().map(name -> name.next().text()).toList()
        : List.of();
  }

  /** Returns the rest as SQL. */
  String sql() {
    return rest().stream().map(Lexeme::sql).collect(joining(" "));
  }
}
