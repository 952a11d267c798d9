package dev.nomt4j.sql;

import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A grammar of expressions over some columns. None can fail, since SQL leaves open which rows an
 * expression is evaluated for.
 */
final class RandomExpressions {
  enum Sort {
    INT,
    DECIMAL,
    TEXT,
    DATE
  }

  /** A column, or anything else that has a value for each row. */
  record Term(String sql, Sort sort) {}

  private static final String COMPARISONS = " = | <> | < | <= | > | >= ";

  private final Dice dice;
  private final RandomQueries queries;
  private final List<Term> terms;

  /** How many levels of subqueries may lie below. */
  private final int nesting;

  RandomExpressions(Dice dice, RandomQueries queries, List<Term> terms, int nesting) {
    this.dice = dice;
    this.queries = queries;
    this.terms = terms;
    this.nesting = nesting;
  }

  RandomExpressions withoutSubqueries() {
    return new RandomExpressions(dice, queries, terms, 0);
  }

  static Sort sort(Dice dice) {
    return dice.oneIn(2) ? Sort.INT : dice.pick(List.of(Sort.values()));
  }

  static List<Sort> sorts(Dice dice, int least, int most) {
    return Stream.generate(() -> sort(dice)).limit(least + dice.below(most - least + 1)).toList();
  }

  static String literal(Dice dice, Sort sort) {
    if (dice.oneIn(7)) {
      return "CAST(NULL AS " + (sort == Sort.DECIMAL ? "DECIMAL(8, 2)" : sort) + ")";
    }
    return switch (sort) {
      case INT -> dice.pick("0|1|1|2|2|3|4|(-1)");
      case DECIMAL -> dice.pick("0.5|1.0|1.25|2.00|(-0.75)|3.10");
      case TEXT -> "'" + dice.pick("a|A|b|ab|abc|a.c|aab||a b|😀b|%") + "'";
      case DATE -> "DATE '2020-" + dice.pick("01-31|02-01|02-02|02-28|02-29|03-01") + "'";
    };
  }

  /** Returns a column if there is one of the sort. */
  String column(Sort sort) {
    List<Term> fitting = terms.stream().filter(term -> term.sort == sort).toList();
    return fitting.isEmpty() ? typed(literal(dice, sort), sort) : dice.pick(fitting).sql;
  }

  /**
   * PostgreSQL gives no type to a bare string, and takes a bare number in GROUP BY as a position.
   */
  private static String typed(String literal, Sort sort) {
    return "CAST(" + literal + " AS " + (sort == Sort.DECIMAL ? "DECIMAL(8, 2)" : sort) + ")";
  }

  String value(Sort sort, int depth) {
    if (depth <= 0 || dice.oneIn(2)) {
      return dice.oneIn(5)
          ? (sort == Sort.TEXT ? typed(literal(dice, sort), sort) : literal(dice, sort))
          : column(sort);
    }
    Supplier<String> same = () -> value(sort, depth - 1);
    return switch (dice.below(nesting > 0 ? 8 : 6)) {
      case 0 ->
          "CASE WHEN "
              + condition(depth - 1)
              + " THEN "
              + same.get()
              + dice.maybe(2, () -> " ELSE " + same.get())
              + " END";
      case 1 -> dice.pick("COALESCE(|NULLIF(") + same.get() + ", " + same.get() + ")";
      case 6, 7 -> "(" + queries.oneValue(sort, terms, nesting - 1) + ")";
      default -> function(sort, depth - 1);
    };
  }

  private String function(Sort sort, int depth) {
    String form =
        dice.pick(
            switch (sort) {
              case INT ->
                  List.of(
                      "($i + $i)",
                      "($i - $i)",
                      "($i * $i)",
                      "($i / NULLIF($i, 0))",
                      "($i % 3)",
                      "ABS($i)",
                      "CHAR_LENGTH($t)",
                      "OCTET_LENGTH($t)",
                      "POSITION($t IN $t)",
                      "CAST(EXTRACT(DAY FROM $w) AS INT)");
              case DECIMAL ->
                  List.of("($d + $d)", "($d - $i)", "($d * $i)", "ROUND($d, 1)", "FLOOR($d)");
              case TEXT ->
                  List.of(
                      "($t || $t)",
                      "UPPER($t)",
                      "LOWER($t)",
                      "SUBSTRING($t FROM 2)",
                      "REPLACE($t, 'a', $t)",
                      "TRIM(BOTH 'a' FROM $t)",
                      "CAST($i AS TEXT)",
                      "LEFT($t, 1)");
              case DATE ->
                  List.of(
                      "CAST($w + INTERVAL '1' DAY AS DATE)",
                      "CAST($w - INTERVAL '1' MONTH AS DATE)");
            });
    return Pattern.compile("\\$[idtw]")
        .matcher(form)
        .replaceAll(
            hole ->
                Matcher.quoteReplacement(
                    value(Sort.values()["idtw".indexOf(hole.group().charAt(1))], depth)));
  }

  String values(List<Sort> sorts, int depth) {
    return sorts.stream().map(sort -> value(sort, depth)).collect(Collectors.joining(", "));
  }

  String condition(int depth) {
    if (depth > 0 && dice.oneIn(3)) {
      String left = condition(depth - 1);
      return switch (dice.below(6)) {
        case 0 -> "(NOT " + left + ")";
        case 1 -> "(" + left + " IS " + dice.pick("TRUE|NOT TRUE|FALSE|NOT FALSE|NULL") + ")";
        default -> "(" + left + dice.pick(" AND | OR ") + condition(depth - 1) + ")";
      };
    }
    return "(" + (nesting > 0 && dice.oneIn(3) ? onSubquery(depth) : predicate(depth)) + ")";
  }

  private String predicate(int depth) {
    List<Sort> sorts = dice.oneIn(3) ? sorts(dice, 2, 3) : List.of(sort(dice));
    Supplier<String> side = () -> operand(sorts, depth - 1);
    return switch (dice.below(10)) {
      case 0 -> side.get() + dice.pick(" IS NULL| IS NOT NULL");
      case 1 -> side.get() + dice.pick(" IS DISTINCT FROM | IS NOT DISTINCT FROM ") + side.get();
      case 2 ->
          side.get() + dice.pick(" BETWEEN | NOT BETWEEN ") + side.get() + " AND " + side.get();
      case 3 -> side.get() + dice.pick(" IN (| NOT IN (") + dice.list(3, side) + ")";
      case 4 ->
          value(Sort.TEXT, depth - 1)
              + dice.pick(" | NOT ")
              + (dice.oneIn(3)
                  ? "LIKE '" + dice.pick("a%|%b|_|a_c|%")
                  : "SIMILAR TO '" + pattern(2))
              + "' ESCAPE '!'";
      default -> side.get() + dice.pick(COMPARISONS) + side.get();
    };
  }

  /** Returns a value or a row. Now and then an integer meets a decimal. */
  private String operand(List<Sort> sorts, int depth) {
    String fields =
        values(
            sorts.stream()
                .map(sort -> sort == Sort.INT && dice.oneIn(10) ? Sort.DECIMAL : sort)
                .toList(),
            depth);
    return sorts.size() == 1 ? fields : "(" + fields + ")";
  }

  private String onSubquery(int depth) {
    List<Sort> sorts = dice.oneIn(3) ? sorts(dice, 2, 2) : List.of(sort(dice));
    String query = "(" + queries.query(sorts, dice.oneIn(2) ? terms : List.of(), nesting - 1) + ")";
    return switch (dice.below(5)) {
      case 0 -> dice.pick("EXISTS |NOT EXISTS ") + query;
      case 1, 2 -> operand(sorts, depth - 1) + dice.pick(" IN | IN | NOT IN ") + query;
      default ->
          operand(sorts, depth - 1) + dice.pick(COMPARISONS) + dice.pick("ANY |ALL ") + query;
    };
  }

  private String pattern(int depth) {
    StringBuilder pattern = new StringBuilder();
    for (int parts = 1 + dice.below(3); parts > 0; parts--) {
      String atom =
          depth > 0 && dice.oneIn(4)
              ? "(" + pattern(depth - 1) + "|" + pattern(depth - 1) + ")"
              : dice.pick("a|a|b|c|.|_|%|%|[a-b]|[^a]|[[:upper:]]|!%|😀|$");
      pattern.append(atom).append(atom.equals("%") ? "" : dice.pick("||||*|+|?|{2}|{0,1}|{1,}"));
    }
    return pattern.toString();
  }
}
