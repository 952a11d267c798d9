package dev.nomt4j.cli.input.script;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.script.Lexeme.Sort;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * Turns the forms in which PostgreSQL writes expressions back into the standard ones that were
 * typed: {@code x::t}, {@code = ANY (ARRAY[...])} and {@code ~~}. It drops the names of schemas.
 */
final class PostgresSyntax {
  private static final Map<String, String> OPERATORS =
      Map.of("~~", "LIKE", "!~~", "NOT LIKE", "~~*", "ILIKE", "!~~*", "NOT ILIKE");
  private static final List<String> TYPE_WORDS =
      List.of("varying", "precision", "with", "without", "time", "zone");
  private static final List<String> KEYWORDS =
      List.of(
          "AND",
          "OR",
          "NOT",
          "CHECK",
          "DEFAULT",
          "SELECT",
          "DISTINCT",
          "WHERE",
          "HAVING",
          "ON",
          "BY",
          "CASE",
          "WHEN",
          "THEN",
          "ELSE",
          "FROM",
          "LIMIT",
          "OFFSET",
          "IN",
          "FOR");
  private static final Pattern NO_CAST_NEEDED =
      Pattern.compile("text|character varying|bpchar|regclass|.*\\[ ]");
  private static final Pattern NUMBER_TYPE =
      Pattern.compile("smallint|integer|bigint|numeric|real|double precision");

  private final Set<String> schemas = new HashSet<>(List.of("public", "pg_catalog"));

  void addSchema(String name) {
    schemas.add(name);
  }

  Phrase standard(Phrase statement) {
    List<Lexeme> out = new ArrayList<>();
    while (!statement.atEnd()) {
      Lexeme token = statement.next();
      if (token.isName() && schemas.contains(token.text()) && statement.accept(".")) {
        out.add(statement.next());
      } else if (token.is("::") && !out.isEmpty()) {
        cast(out, type(statement));
      } else if ((token.is("=") && statement.startsWith("ANY", "("))
          || (token.is("<>") && statement.startsWith("ALL", "("))) {
        quantified(out, token, statement);
      } else if (token.sort() == Sort.SYMBOL && OPERATORS.containsKey(token.text())) {
        like(out, requireNonNull(OPERATORS.get(token.text())), statement);
      } else if (token.is("now") && statement.accept("(", ")")) {
        out.add(Lexeme.verbatim("CURRENT_TIMESTAMP"));
      } else if (!(token.is("USING") && statement.accept("btree"))) {
        out.add(token);
      }
    }
    return new Phrase(out);
  }

  private String type(Phrase statement) {
    StringJoiner type = new StringJoiner(" ");
    Lexeme name = statement.next();
    type.add((statement.accept(".") ? statement.next() : name).sql());
    while (true) {
      if (statement.startsWithAny(TYPE_WORDS)) {
        type.add(statement.next().text());
      } else if (statement.startsWith("(")) {
        type.add("(" + statement.group().sql() + ")");
      } else if (statement.accept("[", "]")) {
        type.add("[ ]");
      } else {
        return type.toString();
      }
    }
  }

  /** Replaces the operand that {@code out} ends with. */
  private static void cast(List<Lexeme> out, String type) {
    List<Lexeme> operand = out.subList(operandStart(out), out.size());
    List<Lexeme> bare = unwrapped(operand);
    Lexeme only = bare.size() == 1 ? bare.get(0) : Lexeme.END;
    boolean isConstant = only.sort() == Sort.STRING || only.sort() == Sort.NUMBER;
    Lexeme result;
    if (type.endsWith("]")) {
      return;
    } else if (only.is("NULL")
        || (only.sort() == Sort.STRING && NO_CAST_NEEDED.matcher(type).matches())) {
      result = only;
    } else if (isConstant
        && NUMBER_TYPE.matcher(type).matches()
        && DumpLexer.NUMERAL.matcher(only.text()).matches()
        && (only.sort() == Sort.STRING || type.equals("numeric"))) {
      result = new Lexeme(Sort.NUMBER, only.text());
    } else if (only.sort() == Sort.STRING
        && type.equals("bytea")
        && only.text().startsWith("\\x")) {
      result = new Lexeme(Sort.BLOB, HexFormat.of().formatHex(Hex.value(only.text())));
    } else {
      // A bare NUMERIC has no fraction here, and any there.
      String target =
          type.equals("numeric") ? "DECIMAL(78, 30)" : type.equals("bpchar") ? "text" : type;
      result = Lexeme.verbatim("CAST(" + new Phrase(bare).sql() + " AS " + target + ")");
    }
    operand.clear();
    out.add(result);
  }

  /** An operand is one token, or parentheses with any function's name before them. */
  private static int operandStart(List<Lexeme> out) {
    int start = out.size() - 1;
    for (int depth = 0; start > 0; start--) {
      Lexeme token = out.get(start);
      depth += token.is(")") || token.is("]") ? 1 : token.is("(") || token.is("[") ? -1 : 0;
      if (depth == 0) {
        break;
      }
    }
    Lexeme before = start > 0 && start < out.size() - 1 ? out.get(start - 1) : Lexeme.END;
    return before.isName() && KEYWORDS.stream().noneMatch(before::is) ? start - 1 : start;
  }

  /** Leaves a subquery in its parentheses. */
  private static List<Lexeme> unwrapped(List<Lexeme> tokens) {
    Phrase phrase = new Phrase(tokens);
    if (!phrase.startsWith("(") || phrase.peek(1).is("SELECT")) {
      return tokens;
    }
    List<Lexeme> inside = phrase.group().rest();
    return phrase.atEnd() ? unwrapped(inside) : tokens;
  }

  private void quantified(List<Lexeme> out, Lexeme operator, Phrase statement) {
    Lexeme quantifier = statement.next();
    Phrase inside = new Phrase(unwrapped(standard(statement.group()).rest()));
    if (inside.startsWith("ARRAY", "[")) {
      inside.next();
      out.add(
          Lexeme.verbatim((operator.is("=") ? "IN (" : "NOT IN (") + inside.group().sql() + ")"));
    } else {
      out.addAll(List.of(operator, quantifier, Lexeme.verbatim("(" + inside.sql() + ")")));
    }
  }

  /** There a backslash escapes in any pattern, and here only after ESCAPE. */
  private void like(List<Lexeme> out, String operator, Phrase statement) {
    Phrase pattern =
        standard(
            statement.until(
                rest -> rest.startsWith(")") || rest.startsWithAny(OPERATORS.keySet())));
    boolean plain = pattern.rest().size() == 1 && pattern.peek(0).sort() == Sort.STRING;
    String escape = plain && !pattern.peek(0).text().contains("\\") ? "" : " ESCAPE '\\'";
    out.add(Lexeme.verbatim(operator + " " + pattern.sql() + escape));
  }
}
