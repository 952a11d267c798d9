package dev.nomt4j.sql;

import dev.nomt4j.sql.RandomExpressions.Sort;
import java.util.List;

/**
 * A grammar of window functions. Where the order of peers would show, a unique id breaks the ties.
 */
record RandomWindows(Dice dice, RandomQueries queries, RandomExpressions row, String id) {
  String call(Sort sort) {
    if (dice.oneIn(10)) {
      return dice.pick("PERCENT_RANK()|CUME_DIST()") + over(order(), "");
    } else if (dice.oneIn(10)) {
      return dice.pick("AVG(|VAR_POP(|STDDEV_SAMP(") + row.value(Sort.INT, 1) + ")" + framed();
    }
    return sort == Sort.INT ? integer() : ofValues(sort);
  }

  String integer() {
    return switch (dice.below(7)) {
      case 0 -> dice.pick("RANK()|DENSE_RANK()") + over(order(), "");
      case 1 ->
          (dice.oneIn(2) ? "ROW_NUMBER()" : "NTILE(" + (1 + dice.below(10)) + ")")
              + over(totalOrder(), "");
      case 2, 3, 4 ->
          dice.pick("SUM(|SUM(|COUNT(")
              + row.value(Sort.INT, 1)
              + ")"
              + dice.maybe(6, () -> " FILTER (WHERE " + row.condition(0) + ")")
              + framed();
      default -> ofValues(Sort.INT);
    };
  }

  private String ofValues(Sort sort) {
    String value = row.value(sort, 1);
    return switch (dice.below(4)) {
      case 0 ->
          dice.pick("LAG(|LEAD(")
              + value
              + dice.maybe(
                  2, () -> ", " + dice.below(3) + dice.maybe(2, () -> ", " + row.value(sort, 0)))
              + ")"
              + over(totalOrder(), "");
      case 1 ->
          dice.pick("FIRST_VALUE(#)|LAST_VALUE(#)|NTH_VALUE(#, 2)").replace("#", value)
              + over(totalOrder(), dice.oneIn(4) ? "" : frame(dice.pick("ROWS|GROUPS"), "1|2"));
      default -> dice.pick("MIN(|MAX(") + value + ")" + framed();
    };
  }

  private String framed() {
    Sort key = dice.pick(List.of(Sort.INT, Sort.DECIMAL, Sort.DATE));
    String distances =
        switch (key) {
          case DATE -> "INTERVAL '1' DAY|INTERVAL '2' DAY|INTERVAL '1' MONTH";
          case DECIMAL -> "0.5|1|1.25";
          default -> "0|1|2";
        };
    return switch (dice.below(6)) {
      case 0 -> over(dice.oneIn(2) ? "" : order(), "");
      case 1, 2 -> over(totalOrder(), frame("ROWS", "0|1|2|9"));
      case 3 -> over(order(), frame("GROUPS", "0|1|2"));
      default ->
          over(" ORDER BY " + row.column(key) + queries.direction(), frame("RANGE", distances));
    };
  }

  private String frame(String unit, String distances) {
    List<String> bounds =
        List.of(
            "UNBOUNDED PRECEDING",
            "# PRECEDING",
            "CURRENT ROW",
            "# FOLLOWING",
            "UNBOUNDED FOLLOWING");
    int start = dice.below(4);
    int end = Math.max(1, start) + dice.below(5 - Math.max(1, start));
    return " "
        + unit
        + " BETWEEN "
        + bounds.get(start).replace("#", dice.pick(distances))
        + " AND "
        + bounds.get(end).replace("#", dice.pick(distances))
        + dice.maybe(2, () -> " EXCLUDE " + dice.pick("CURRENT ROW|GROUP|TIES|NO OTHERS"));
  }

  private String order() {
    return " ORDER BY "
        + dice.list(2, () -> row.column(RandomExpressions.sort(dice)) + queries.direction());
  }

  private String totalOrder() {
    return (dice.oneIn(2) ? order() + ", " : " ORDER BY ") + id + queries.direction();
  }

  private String over(String order, String frame) {
    return " OVER ("
        + dice.maybe(
            2,
            () -> "PARTITION BY " + row.withoutSubqueries().value(RandomExpressions.sort(dice), 1))
        + order
        + frame
        + ")";
  }
}
