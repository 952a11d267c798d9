package dev.nomt4j.sql.internal.query;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.parse.Expression;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.parse.Tokens;
import dev.nomt4j.sql.internal.parse.TypeNames;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Times;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import java.time.Instant;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Translates a query's tokens into what Calcite's parser reads.
 *
 * <p>A parameter becomes a call that has the type of its value, but not the value. CAST and COLLATE
 * become calls too, and a long IN list becomes a table of given rows.
 */
public final class CalciteTranslator {
  /** The most tokens in a query that is planned. A long IN list counts as a few. */
  private static final int MAX_TOKENS = 20_000;

  /** Takes an index, and a type as its kind, precision and scale. */
  public static final String PARAMETER = Names.HIDDEN + "PARAMETER";

  /** Takes a value, and a type as its kind, precision and scale. */
  public static final String CAST = Names.HIDDEN + "CAST";

  /** Takes a value and a collation's name. */
  public static final String COLLATE = Names.HIDDEN + "COLLATE";

  /** Takes the nanoseconds in a unit, a count of units and a time: TIMESTAMPADD in a small unit. */
  public static final String LATER = Names.HIDDEN + "TIMESTAMPADD";

  /** Takes the nanoseconds in a unit, and two times: TIMESTAMPDIFF in a small unit. */
  public static final String ELAPSED = Names.HIDDEN + "TIMESTAMPDIFF";

  private static final Map<String, Integer> FRACTIONS =
      Map.of("MILLISECOND", 1_000_000, "MICROSECOND", 1000, "NANOSECOND", 1);
  private static final int LONG_LIST = 16;
  private static final Set<String> BEFORE_COUNT = Set.of("LIMIT", "OFFSET", "FIRST", "NEXT");
  private static final Set<String> AFTER_SELECT_LIST =
      Set.of("FROM", "WHERE", "UNION", "EXCEPT", "INTERSECT", "ORDER", "LIMIT", "GROUP");

  private static final Set<String> SET_OPERATORS = Set.of("UNION", "INTERSECT", "EXCEPT");
  private static final Set<String> AFTER_QUERY = Set.of("ORDER", "LIMIT", "OFFSET", "FETCH");

  private final Catalog catalog;
  private final @Nullable Object[] parameters;
  private final List<ColumnDef> columns;
  private final List<Token> out = new ArrayList<>();

  /** The parameters that were left as question marks, in order. */
  final List<Token> counts = new ArrayList<>();

  /** The long lists. List n is input n + 1. */
  final List<LongList> lists = new ArrayList<>();

  record LongList(ColumnType type, List<Expression.Constant> values) {}

  CalciteTranslator(Catalog catalog, @Nullable Object[] parameters, List<ColumnDef> columns) {
    this.catalog = catalog;
    this.parameters = parameters;
    this.columns = columns;
  }

  QueryText translate(List<Token> tokens, boolean labelled) {
    List<Token> plain = JdbcEscapes.rewrite(tokens);
    SoftKeywords keywords = new SoftKeywords(plain, catalog, columns);
    Tokens in = new Tokens(plain);
    while (!in.atEnd()) {
      translateNext(in, keywords);
    }
    return new QueryText(
        GroupsFrames.translate(out), labelled ? labels(new Tokens(tokens)) : List.of());
  }

  private void translateNext(Tokens in, SoftKeywords keywords) {
    Token token = in.peek();
    if (out.size() > MAX_TOKENS) {
      throw token.failure(SqlState.TOO_COMPLEX, "a query has at most " + MAX_TOKENS + " tokens");
    } else if (keywords.isName(in)) {
      out.add(in.next().as(Token.Type.NAME, token.text()));
    } else if (token.type() == Token.Type.PARAMETER) {
      parameter(in);
    } else if (token.is("CAST") && in.peek(1).is("(")) {
      cast(in, keywords);
    } else if (token.is("POSITION") && in.peek(1).is("(") && !in.peek(3).is("IN")) {
      position(in, keywords);
    } else if (token.is("(") && startsOrderedCombination(in)) {
      // Calcite would read this as an expression, which has no order. After WITH it reads a query.
      emit(in.next(), "(", "WITH", Names.HIDDEN, "AS", "(", "VALUES", "0", ")");
    } else if (token.is("+") && SoftKeywords.precedesOperand(in.peek(-1))) {
      // Calcite would make a number of text that follows.
      in.next();
    } else if (token.is("WHERE") && lacksFrom()) {
      emit(in.next(), "FROM", "(", "VALUES", "(", "0", ")", ")", "WHERE");
    } else if (token.is("ESCAPE")
        && in.peek(1).type() == Token.Type.STRING
        && in.peek(1).text().isEmpty()) {
      in.rewind(in.position() + 2);
    } else if (token.is("NOW")
        && in.peek(1).is("(")
        && in.peek(2).is(")")
        && !in.peek(-1).is("{fn")) {
      emit(token, "CURRENT_TIMESTAMP");
      in.rewind(in.position() + 3);
    } else if (countsFractions(in)) {
      emit(
          token,
          token.is("TIMESTAMPADD") ? LATER : ELAPSED,
          "(",
          "" + FRACTIONS.get(Names.upperAscii(in.peek(2).text())));
      in.rewind(in.position() + 3);
    } else if (token.is("COLLATE")) {
      collate(in);
    } else if (token.is("GROUP_CONCAT") && in.peek(1).is("(") && hasSecondArgument(in)) {
      emit(in.next(), "STRING_AGG");
    } else if (!(token.is("IN") && longList(in)) && !literal(in)) {
      out.add(in.next());
    }
  }

  /** Calcite adds whole milliseconds only, and takes a difference in whole seconds. */
  private static boolean countsFractions(Tokens in) {
    return (in.peek().is("TIMESTAMPDIFF")
            || (in.peek().is("TIMESTAMPADD") && !in.peek(2).is("MILLISECOND")))
        && in.peek(1).is("(")
        && in.peek(2).isAny(FRACTIONS.keySet())
        && !in.peek(-1).is("{fn");
  }

  private void emit(Token place, String... words) {
    for (String word : words) {
      out.add(
          place.as(
              word.startsWith(Names.HIDDEN)
                  ? Token.Type.NAME
                  : Character.isLetter(word.charAt(0)) ? Token.Type.WORD : Token.Type.SYMBOL,
              word));
    }
  }

  private void endWithType(Token place, ColumnType type) {
    emit(place, ",");
    out.add(place.as(Token.Type.STRING, type.kind().name()));
    emit(place, ",", "" + type.precision(), ",", "" + type.scale(), ")");
  }

  /** Holds numbers and times to the rules that the direct path has for them. */
  private boolean literal(Tokens in) {
    Token token = in.peek();
    int start = in.position();
    if ((token.type() == Token.Type.NUMBER
            || in.peek(1).type() == Token.Type.STRING
            || in.peek(3).is("ZONE"))
        && Expression.constant(in) instanceof Expression.Literal literal
        && (literal.value() instanceof Temporal || literal.value() instanceof UUID)) {
      Object value = requireNonNull(literal.value());
      Token text = token.as(Token.Type.STRING, Values.text(value));
      if (value instanceof Instant || value instanceof UUID || Times.fraction(value) > 0) {
        emit(token, CAST, "(");
        out.add(text);
        endWithType(token, ColumnTypes.of(value));
      } else {
        out.add(token.as(Token.Type.WORD, ColumnTypes.of(value).kind().name()));
        out.add(text);
      }
      return true;
    }
    in.rewind(start);
    return false;
  }

  private void parameter(Tokens in) {
    boolean isCount =
        in.peek(-1).isAny(BEFORE_COUNT) || (in.peek(-1).is(",") && in.peek(-3).is("LIMIT"));
    Token token = in.next();
    Object value = parameters[token.parameter()];
    if (isCount) {
      counts.add(token);
      out.add(token);
    } else if (value == null) {
      emit(token, "NULL");
    } else {
      emit(token, PARAMETER, "(", "" + token.parameter());
      endWithType(token, ColumnTypes.of(value));
    }
  }

  /** Stops at a keyword or a closing parenthesis that is outside any others. */
  private void translateUpTo(String keyword, Tokens in, SoftKeywords keywords) {
    for (int depth = 0;
        !in.atEnd() && (depth > 0 || !(in.peek().is(keyword) || in.peek().is(")"))); ) {
      int from = in.position();
      translateNext(in, keywords);
      depth +=
          in.since(from).stream()
              .mapToInt(token -> token.is("(") ? 1 : token.is(")") ? -1 : 0)
              .sum();
    }
  }

  /** Before IN, Calcite reads a call but no operator. COALESCE of one value is that value. */
  private void position(Tokens in, SoftKeywords keywords) {
    out.add(in.next());
    emit(in.next(), "(", "COALESCE", "(");
    translateUpTo("IN", in, keywords);
    emit(in.peek(), ")");
    if (in.peek().is("IN")) {
      out.add(in.next());
    }
  }

  private void cast(Tokens in, SoftKeywords keywords) {
    int start = out.size();
    Token cast = in.next();
    out.add(cast);
    out.add(in.next());
    translateUpTo("AS", in, keywords);
    in.expect("AS");
    TypeNames.refuseLacking(in);
    int typeStart = in.position();
    ColumnType type = TypeNames.read(in);
    if (type != null && in.accept(")")) {
      out.set(start, cast.as(Token.Type.NAME, CAST));
      endWithType(cast, type);
    } else {
      in.rewind(typeStart);
      emit(cast, "AS");
      out.addAll(in.until(() -> false));
      in.expect(")");
      emit(cast, ")");
    }
  }

  private void collate(Tokens in) {
    Token collate = in.next();
    Token name = in.name();
    int start = out.size() - 1;
    for (int depth = 0; start > 0 && (depth += closes(out.get(start))) > 0; ) {
      start--;
    }
    if (start > 0 && out.get(start).is("(") && out.get(start - 1).isName()) {
      start--;
    }
    while (start > 1 && out.get(start - 1).is(".")) {
      start -= 2;
    }
    out.addAll(
        Math.max(0, start),
        List.of(collate.as(Token.Type.NAME, COLLATE), collate.as(Token.Type.SYMBOL, "(")));
    emit(collate, ",");
    out.add(name.as(Token.Type.STRING, Names.upperAscii(name.text())));
    emit(collate, ")");
  }

  /** Returns whether a select list has just ended. Calcite takes no WHERE there. */
  private boolean lacksFrom() {
    for (int i = out.size() - 1, depth = 0; i >= 0 && depth >= 0; i--) {
      Token token = out.get(i);
      if (depth == 0
          && (token.is("SELECT")
              || (token.is("FROM") && (i == 0 || !out.get(i - 1).is("DISTINCT"))))) {
        return token.is("SELECT");
      }
      depth += closes(token);
    }
    return false;
  }

  private static int closes(Token token) {
    return token.is(")") || token.is("END") ? 1 : token.is("(") || token.is("CASE") ? -1 : 0;
  }

  /** Looks for the form {@code ((query) UNION query ORDER BY ...)}. */
  private static boolean startsOrderedCombination(Tokens in) {
    if (!in.peek(1).is("(") || !in.peek(2).isAny(Set.of("SELECT", "VALUES", "WITH", "("))) {
      return false;
    }
    boolean combines = false;
    for (int ahead = 1, depth = 0;
        depth >= 0 && ahead < MAX_TOKENS && in.peek(ahead).type() != Token.Type.END;
        ahead++) {
      Token token = in.peek(ahead);
      if (depth == 0 && token.isAny(AFTER_QUERY)) {
        return combines;
      }
      combines |= depth == 0 && token.isAny(SET_OPERATORS);
      depth -= closes(token);
    }
    return false;
  }

  private static boolean hasSecondArgument(Tokens in) {
    int start = in.position();
    in.rewind(start + 2);
    in.until(() -> in.peek().is(",") || in.peek().is("ORDER"));
    boolean found = in.peek().is(",");
    in.rewind(start);
    return found;
  }

  private boolean longList(Tokens in) {
    int start = in.position();
    Token keyword = in.next();
    List<Expression.Constant> values = new ArrayList<>();
    for (boolean more = in.accept("("); more; ) {
      Expression.Constant value = Expression.constant(in);
      if (value != null) {
        values.add(value);
      }
      more = value != null && in.accept(",");
    }
    ColumnType type =
        values.size() > LONG_LIST && !in.peek(-1).is(",") && in.accept(")")
            ? commonType(values)
            : null;
    if (type == null) {
      in.rewind(start);
      return false;
    }
    lists.add(new LongList(type, values));
    emit(keyword, "IN", "(", "SELECT", "v", "FROM", PlanRequest.input(lists.size()), ")");
    return true;
  }

  private @Nullable ColumnType commonType(List<Expression.Constant> values) {
    ColumnType common = null;
    for (Expression.Constant constant : values) {
      Object value = constant.value(parameters);
      ColumnType type = value == null ? common : ColumnTypes.of(value);
      if (common != null && type != null && !common.equals(type)) {
        if (!ColumnTypes.isExact(common.kind()) || !ColumnTypes.isExact(type.kind())) {
          return null;
        }
        type =
            Collections.max(
                List.of(common, type),
                Comparator.comparing(ColumnType::kind).thenComparing(ColumnType::scale));
      }
      common = type;
    }
    return common;
  }

  private static List<String> labels(Tokens in) {
    if (!in.peek().is("SELECT")) {
      in.until(() -> in.peek().is("SELECT"));
    }
    List<String> labels = new ArrayList<>();
    boolean more =
        in.accept("SELECT", "DISTINCT") || in.accept("SELECT", "ALL") || in.accept("SELECT");
    BooleanSupplier ends =
        () ->
            in.peek().is(",")
                || (in.peek().isAny(AFTER_SELECT_LIST)
                    && !in.peek(-1).isAny(Set.of("DISTINCT", "WITHIN")));
    while (more && !in.atEnd() && !ends.getAsBoolean()) {
      List<Token> item = in.until(ends);
      Token last = item.get(item.size() - 1);
      if (last.is("*") || last.source().isEmpty()) {
        return List.of();
      }
      labels.add(last.source().substring(item.get(0).start(), last.end()));
      more = in.accept(",");
    }
    return labels;
  }
}
