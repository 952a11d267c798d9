package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/**
 * Writes out the short forms that may stand anywhere in a statement, so that nothing later meets
 * them: {@code x::type}, {@code NEXT VALUE FOR name} and {@code INTERVAL '1 day'}. It also takes
 * out FOR UPDATE and its like.
 */
final class Shorthands {
  private static final Set<String> BEFORE_GROUP = Set.of("CAST", "LEFT", "RIGHT", "EXISTS");
  private static final Set<String> TYPED_LITERALS =
      Set.of("DATE", "TIME", "TIMESTAMP", "TIMESTAMPTZ", "UUID");

  /** Words that are not reserved, but are operators and never a function's name. */
  private static final Set<String> OPERATORS = Set.of("ILIKE", "TO", "RETURNING", "PLACING");

  private final Tokens in;
  private final List<Token> out;

  /** For the statement and each open parenthesis, whether a SELECT has begun directly in it. */
  private final Deque<Boolean> selects = new ArrayDeque<>(List.of(false));

  private boolean locks;

  /**
   * A statement's tokens, up to its END.
   *
   * @param locks whether it had FOR UPDATE or FOR SHARE
   */
  record Expanded(List<Token> tokens, boolean locks) {}

  private Shorthands(List<Token> tokens) {
    this.in = new Tokens(tokens);
    this.out = new ArrayList<>(tokens.size());
  }

  static Expanded expand(List<Token> tokens) {
    if (tokens.stream()
        .noneMatch(
            token ->
                token.is("::")
                    || token.is("FOR")
                    || token.is("INTERVAL")
                    || token.is("DISTINCT"))) {
      return new Expanded(tokens, false);
    }
    Shorthands shorthands = new Shorthands(tokens);
    while (shorthands.in.position() < tokens.size()) {
      shorthands.next();
    }
    return new Expanded(shorthands.out, shorthands.locks);
  }

  private void next() {
    Token token = in.peek();
    if (in.accept("::")) {
      cast(token);
    } else if (in.accept("NEXT", "VALUE", "FOR")) {
      TableName name = in.tableName();
      Token last = name.name();
      String schema = name.schema() == null ? "" : Names.quote(name.schema().text()) + ".";
      out.addAll(
          List.of(
              token.as(Token.Type.WORD, "NEXTVAL"),
              symbol(token, "("),
              last.as(Token.Type.STRING, schema + Names.quote(last.text())),
              symbol(last, ")")));
    } else if (token.is("INTERVAL") && IntervalText.hasUnit(in.peek(1))) {
      in.next();
      out.addAll(IntervalText.standard(token, in.next()));
    } else if (!(selects.getFirst() && lockingClause())) {
      in.refuse("DISTINCT ON", "DISTINCT", "ON");
      if (token.is("(")) {
        selects.push(false);
      } else if (token.is(")") && selects.size() > 1) {
        selects.pop();
      } else if (token.is("SELECT")) {
        selects.pop();
        selects.push(true);
      }
      out.add(in.next());
    }
  }

  /** No row is ever locked, so there is nothing to wait for or to skip. */
  private boolean lockingClause() {
    if (in.accept("FOR", "READ", "ONLY")) {
      return true;
    } else if (!in.accept("FOR", "UPDATE")
        && !in.accept("FOR", "SHARE")
        && !in.accept("FOR", "NO", "KEY", "UPDATE")
        && !in.accept("FOR", "KEY", "SHARE")) {
      return false;
    }
    if (in.accept("OF")) {
      in.commaList(in::tableName);
    }
    if (!in.accept("NOWAIT")) {
      in.accept("SKIP", "LOCKED");
    }
    locks = true;
    return true;
  }

  private void cast(Token colons) {
    if (!at(out.size() - 1).endsOperand()) {
      throw colons.failure(SqlState.SYNTAX, "expected a value before ::");
    }
    if (in.accept("REGCLASS")) {
      // A sequence is named by text.
      return;
    }
    int start = operandStart(colons);
    Token first = out.get(start);
    if (start == out.size() - 1 && IntervalText.hasUnit(first) && in.accept("INTERVAL")) {
      out.addAll(IntervalText.standard(out.remove(start), first));
      return;
    }
    in.refuse("a cast to INTERVAL", "INTERVAL");
    int typeStart = in.position();
    TypeNames.ofColumn(in);
    out.addAll(start, List.of(first.as(Token.Type.WORD, "CAST"), symbol(first, "(")));
    out.add(colons.as(Token.Type.WORD, "AS"));
    out.addAll(in.since(typeStart));
    out.add(symbol(in.peek(-1), ")"));
  }

  private Token at(int index) {
    return index < 0 ? Token.of(Token.Type.SYMBOL, "") : out.get(index);
  }

  /** Returns where the name, literal, call or group starts that has just ended. */
  private int operandStart(Token colons) {
    int start = out.size() - 1;
    while (true) {
      boolean named = at(start).isName();
      start = groupStart(start, colons);
      Token before = at(start - 1);
      if (before.is("OVER") || (named && before.is("."))) {
        start -= 2;
      } else if (at(start).is("(") && before.is("FILTER") && at(start - 2).is(")")) {
        start -= 2;
      } else if (at(start).is("(") && before.is("GROUP") && at(start - 2).is("WITHIN")) {
        start -= 3;
      } else if (at(start).is("[")
          || (at(start).is("(")
              && (before.isAny(BEFORE_GROUP) || (before.isName() && !before.isAny(OPERATORS))))) {
        start--;
      } else {
        return at(start).type() == Token.Type.STRING && before.isAny(TYPED_LITERALS)
            ? start - 1
            : start;
      }
    }
  }

  /** Returns where the group opens that a token closes, or the token's own place. */
  private int groupStart(int last, Token colons) {
    for (int i = last, depth = 0; i >= 0; i--) {
      Token token = out.get(i);
      depth +=
          token.is(")") || token.is("]") || token.is("}") || token.is("END")
              ? 1
              : token.is("(") || token.is("[") || token.is("{") || token.is("CASE") ? -1 : 0;
      if (depth >= Lexer.MAX_DEPTH) {
        throw colons.failure(
            SqlState.TOO_COMPLEX,
            "parentheses, CASE and :: nest at most " + Lexer.MAX_DEPTH + " deep");
      } else if (depth <= 0) {
        return i;
      }
    }
    throw colons.failure(SqlState.SYNTAX, "expected a value before ::");
  }

  private static Token symbol(Token place, String text) {
    return place.as(Token.Type.SYMBOL, text);
  }
}
