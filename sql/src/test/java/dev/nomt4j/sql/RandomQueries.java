package dev.nomt4j.sql;

import dev.nomt4j.sql.RandomExpressions.Sort;
import dev.nomt4j.sql.RandomExpressions.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A grammar of statements over three small tables, for which SQL allows one result. It is in our
 * dialect, and {@link #forPostgres} translates.
 */
final class RandomQueries {
  static final List<String> TABLES = List.of("t", "u", "z");
  static final String SCHEMA =
      """
      CREATE TABLE t (id INT PRIMARY KEY, g INT, k INT, d DECIMAL(8, 2), s TEXT, w DATE);
      CREATE INDEX t_gk ON t (g, k);
      CREATE INDEX t_s ON t (s DESC);
      CREATE TABLE u (id BIGINT PRIMARY KEY, g BIGINT, k SMALLINT, d DECIMAL(9, 3), s TEXT, w DATE);
      CREATE INDEX u_w ON u (w);
      CREATE TABLE z (id INT NOT NULL, g INT, k INT, d DECIMAL(8, 2), s TEXT, w DATE)""";

  private static final List<Term> COLUMNS =
      List.of(
          new Term("id", Sort.INT),
          new Term("g", Sort.INT),
          new Term("k", Sort.INT),
          new Term("d", Sort.DECIMAL),
          new Term("s", Sort.TEXT),
          new Term("w", Sort.DATE));

  /** Stand after a key of ORDER BY that leaves the place of NULL to the default. */
  private static final String ASCENDING = " /* up */";

  private static final String DESCENDING = " DESC /* down */";

  private final Dice dice;
  private int aliases;

  private record From(String sql, List<Term> columns) {}

  RandomQueries(Dice dice) {
    this.dice = dice;
  }

  /** NULL sorts first here, and last there. */
  static String forPostgres(String sql) {
    return sql.replace("/* up */", "NULLS FIRST").replace("/* down */", "NULLS LAST");
  }

  /** Returns statements that give the tables new rows. Now and then one stays empty. */
  List<String> refill() {
    List<String> statements = new ArrayList<>();
    for (String table : TABLES) {
      statements.add("DELETE FROM " + table);
      StringJoiner rows = new StringJoiner("), (", "INSERT INTO " + table + " VALUES (", ")");
      int count = dice.below(9);
      for (int id = 1; id <= count; id++) {
        rows.add(
            id
                + COLUMNS.stream()
                    .skip(1)
                    .map(
                        column ->
                            ", "
                                + RandomExpressions.literal(dice, column.sort())
                                    .replaceAll("CAST.*", "NULL")
                                    .replaceAll("[()]", ""))
                    .collect(Collectors.joining()));
      }
      if (count > 0) {
        statements.add(rows.toString());
      }
    }
    return statements;
  }

  /** Returns a write to a table. Its values stay small, and its ids distinct. */
  String write(String table) {
    aliases = 0;
    RandomExpressions row = over(columnsOf(table), 2);
    return switch (dice.below(4)) {
      case 0 -> "DELETE FROM " + table + " WHERE " + row.condition(2) + " AND id > 3";
      case 1 ->
          "INSERT INTO "
              + table
              + " (id, g, s) SELECT (SELECT COALESCE(MAX(id), 0) FROM "
              + table
              + ") + ROW_NUMBER() OVER (ORDER BY a"
              + ASCENDING
              + ", b"
              + ASCENDING
              + "), a % 5, LEFT(b, 3) FROM ("
              + query(List.of(Sort.INT, Sort.TEXT), List.of(), 1)
              + ") q (a, b) ORDER BY 1 LIMIT 2";
      default ->
          "UPDATE "
              + table
              + " SET "
              + dice.pick("g|k")
              + " = "
              + row.value(Sort.INT, 2)
              + " % 5, s = LEFT("
              + row.value(Sort.TEXT, 1)
              + ", 3)"
              + dice.maybe(2, () -> " WHERE " + row.condition(2));
    };
  }

  String read() {
    aliases = 0;
    return switch (dice.below(12)) {
      case 0, 1 -> windows(true);
      case 2 -> statistics();
      case 3 -> recursion();
      case 4 -> rowsAsKeys();
      case 5 -> {
        From from = from(List.of(), 1);
        RandomExpressions row = over(from.columns, 2);
        yield "SELECT "
            + row.column(Sort.INT)
            + ", "
            + dice.list(2, () -> row.condition(1))
            + " FROM "
            + from.sql;
      }
      default -> query(RandomExpressions.sorts(dice, 1, 3), List.of(), dice.below(3));
    };
  }

  private RandomExpressions over(List<Term> terms, int nesting) {
    return new RandomExpressions(dice, this, terms, nesting);
  }

  private static List<Term> columnsOf(String alias) {
    return COLUMNS.stream()
        .map(column -> new Term(alias + "." + column.sql(), column.sort()))
        .toList();
  }

  private static List<Term> both(List<Term> some, List<Term> others) {
    return Stream.concat(some.stream(), others.stream()).toList();
  }

  String direction() {
    return dice.pick(List.of(ASCENDING, ASCENDING, DESCENDING, " NULLS LAST", " DESC NULLS FIRST"));
  }

  String query(List<Sort> sorts, List<Term> outer, int nesting) {
    String body =
        switch (dice.below(8)) {
          case 0 ->
              "("
                  + query(sorts, outer, nesting - 1)
                  + dice.pick(") UNION|) INTERSECT|) EXCEPT")
                  + dice.pick(" (| ALL (")
                  + select(sorts, outer, nesting - 1)
                  + ")";
          case 1, 2 -> grouped(sorts, outer, nesting);
          default -> select(sorts, outer, nesting);
        };
    return body
        + dice.maybe(
            7,
            () ->
                orderByAll(sorts.size())
                    + " LIMIT "
                    + dice.below(5)
                    + dice.maybe(3, () -> " OFFSET 1"));
  }

  private String orderByAll(int columns) {
    return IntStream.rangeClosed(1, columns)
        .mapToObj(column -> column + direction())
        .collect(Collectors.joining(", ", " ORDER BY ", ""));
  }

  /** Returns a query of one column and at most one row. */
  String oneValue(Sort sort, List<Term> outer, int nesting) {
    if (dice.oneIn(2)) {
      return select(List.of(sort), outer, nesting) + orderByAll(1) + " LIMIT 1";
    }
    From from = table();
    return "SELECT " + aggregate(sort, over(from.columns, 0)) + rest(from, outer, nesting);
  }

  private String select(List<Sort> sorts, List<Term> outer, int nesting) {
    From from = from(outer, nesting);
    return "SELECT "
        + dice.maybe(5, () -> "DISTINCT ")
        + named(
            sorts.stream()
                .map(
                    sort -> over(both(from.columns, outer), nesting).value(sort, 1 + dice.below(2)))
                .toList())
        + rest(from, outer, nesting);
  }

  private static String named(List<String> items) {
    return IntStream.range(0, items.size())
        .mapToObj(i -> items.get(i) + " AS c" + i)
        .collect(Collectors.joining(", "));
  }

  private String rest(From from, List<Term> outer, int nesting) {
    return " FROM "
        + from.sql
        + (dice.oneIn(4)
            ? ""
            : " WHERE " + over(both(from.columns, outer), nesting).condition(dice.below(3)));
  }

  private String grouped(List<Sort> sorts, List<Term> outer, int nesting) {
    From from = from(outer, nesting);
    List<Term> keys =
        Stream.generate(() -> dice.pick(from.columns)).limit(dice.below(3)).distinct().toList();
    String list = keys.stream().map(Term::sql).collect(Collectors.joining(", "));
    String groupBy =
        keys.isEmpty()
            ? dice.pick("| GROUP BY ()| GROUP BY GROUPING SETS ((), ())")
            : " GROUP BY "
                + dice.pick("#|#|#|ROLLUP (#)|CUBE (#)|GROUPING SETS ((#), ())").replace("#", list);
    RandomExpressions row = over(from.columns, Math.min(nesting, dice.below(2)));
    RandomExpressions group = over(both(keys, outer), nesting);
    List<String> items = new ArrayList<>();
    for (Sort sort : sorts) {
      if (sort == Sort.INT && !keys.isEmpty() && dice.oneIn(8)) {
        items.add("GROUPING(" + list + ")");
      } else {
        items.add(keys.isEmpty() || dice.oneIn(2) ? aggregate(sort, row) : group.value(sort, 1));
      }
    }
    return "SELECT "
        + named(items)
        + rest(from, outer, nesting - 1)
        + groupBy
        + dice.maybe(
            3,
            () ->
                " HAVING "
                    + aggregate(Sort.INT, row)
                    + dice.pick(" > 1| < 3")
                    + dice.pick(" AND | OR ")
                    + group.condition(1));
  }

  private String aggregate(Sort sort, RandomExpressions row) {
    String distinct = dice.maybe(4, () -> "DISTINCT ");
    String call = dice.pick("MIN(|MAX(") + row.value(sort, 1) + ")";
    if (sort == Sort.INT && dice.oneIn(2)) {
      call =
          dice.oneIn(3)
              ? "COUNT(*)"
              : "COUNT(" + distinct + row.value(RandomExpressions.sort(dice), 1) + ")";
    } else if (sort == Sort.TEXT && dice.oneIn(2)) {
      String text = row.column(sort);
      call =
          "STRING_AGG("
              + text
              + ", ',' ORDER BY "
              + row.column(Sort.INT)
              + direction()
              + ", "
              + text
              + direction()
              + ")";
    } else if ((sort == Sort.INT || sort == Sort.DECIMAL) && dice.oneIn(2)) {
      call = "SUM(" + distinct + row.value(sort, 1) + ")";
    }
    call += dice.maybe(6, () -> " FILTER (WHERE " + row.condition(0) + ")");
    // PostgreSQL sums BIGINT as a decimal, which would divide differently.
    return sort == Sort.INT && call.startsWith("SUM") ? "CAST(" + call + " AS BIGINT)" : call;
  }

  private From table() {
    String alias = "r" + ++aliases;
    return new From(dice.pick(TABLES) + " " + alias, columnsOf(alias));
  }

  private From derived(String query, List<Sort> sorts) {
    String alias = "r" + ++aliases;
    List<String> names = IntStream.range(0, sorts.size()).mapToObj(i -> "c" + i).toList();
    return new From(
        "(" + query + ") " + alias + " (" + String.join(", ", names) + ")",
        IntStream.range(0, sorts.size())
            .mapToObj(i -> new Term(alias + ".c" + i, sorts.get(i)))
            .toList());
  }

  private From source(List<Term> outer, int nesting) {
    List<Sort> sorts = RandomExpressions.sorts(dice, 1, 3);
    return switch (nesting > 0 ? dice.below(10) : -1) {
      case 0, 1 -> derived(query(sorts, outer, nesting - 1), sorts);
      case 2 -> derived(windows(false), List.of(Sort.INT, Sort.INT));
      case 3 ->
          derived(
              "VALUES " + dice.list(3, () -> "(" + over(List.of(), 0).values(sorts, 0) + ")"),
              sorts);
      default -> table();
    };
  }

  private From from(List<Term> outer, int nesting) {
    if (nesting >= 0 && dice.oneIn(20)) {
      From left = table();
      From right = table();
      From joined =
          new From(
              left.sql
                  + dice.pick(" JOIN | LEFT JOIN | RIGHT JOIN | FULL JOIN ")
                  + right.sql
                  + " USING (k)",
              both(left.columns, right.columns));
      // Within another such join, the bare name would be the inner one's.
      return outer.isEmpty() && nesting == 0
          ? new From(
              joined.sql, both(joined.columns, Collections.nCopies(4, new Term("k", Sort.INT))))
          : joined;
    }
    From from = source(outer, nesting);
    for (int joins = 0; nesting >= 0 && joins < 2 && dice.oneIn(outer.isEmpty() ? 3 : 6); joins++) {
      from = join(from, outer, nesting);
    }
    return from;
  }

  private From join(From left, List<Term> outer, int nesting) {
    List<Sort> sorts = RandomExpressions.sorts(dice, 1, 2);
    boolean lateral = nesting > 0 && dice.oneIn(6);
    From right =
        lateral
            ? derived(query(sorts, both(left.columns, outer), nesting - 1), sorts)
            : source(outer, nesting - 1);
    List<Term> columns = both(left.columns, right.columns);
    String type =
        lateral
            ? dice.pick(" JOIN LATERAL | LEFT JOIN LATERAL ")
            : dice.pick(" JOIN | JOIN | LEFT JOIN | RIGHT JOIN | FULL JOIN ");
    Sort key = dice.pick(right.columns).sort();
    String equality =
        over(left.columns, 0).column(key) + " = " + over(right.columns, 0).column(key);
    String other = over(both(columns, outer), nesting).condition(1);
    // PostgreSQL needs an equality to run a FULL JOIN.
    String on =
        type.contains("FULL") || !dice.oneIn(3)
            ? equality + dice.maybe(2, () -> " AND " + other)
            : other;
    return new From(left.sql + type + right.sql + " ON " + on, columns);
  }

  /** Gives an id and a window function, which is an integer unless any sort will do. */
  private String windows(boolean anySort) {
    From from = table();
    String id = from.columns.get(0).sql();
    RandomWindows windows =
        new RandomWindows(dice, this, over(from.columns, dice.oneIn(10) ? 1 : 0), id);
    String calls =
        anySort
            ? dice.list(2, () -> windows.call(RandomExpressions.sort(dice)))
            : "CAST(" + windows.integer() + " AS BIGINT)";
    return "SELECT "
        + id
        + ", "
        + calls
        + " FROM "
        + from.sql
        + dice.maybe(3, () -> " WHERE " + over(from.columns, 0).condition(1));
  }

  /** The results are not exact, so nothing is built on them. */
  private String statistics() {
    From from = table();
    RandomExpressions row = over(from.columns, 0);
    String key = row.column(Sort.INT);
    String calls =
        dice.list(
            3,
            () ->
                dice.pick("AVG|VAR_POP|VAR_SAMP|STDDEV_POP|STDDEV_SAMP")
                    + "("
                    + dice.maybe(5, () -> "DISTINCT ")
                    + row.value(dice.oneIn(2) ? Sort.INT : Sort.DECIMAL, 1)
                    + dice.pick(")| + 1000000000)"));
    return dice.oneIn(2)
        ? "SELECT " + calls + rest(from, List.of(), 0)
        : "SELECT " + key + ", " + calls + rest(from, List.of(), 0) + " GROUP BY " + key;
  }

  private String recursion() {
    From step = table();
    List<Term> made = List.of(new Term("c.n", Sort.INT), new Term("c.x", Sort.INT));
    RandomExpressions row = over(both(made, step.columns), 1);
    String reader =
        dice.pick(
            List.of(
                "SELECT * FROM c",
                "SELECT a.n, b.x, COUNT(*) FROM c a JOIN c b ON a.x "
                    + dice.pick("=|<")
                    + " b.x GROUP BY a.n, b.x",
                "SELECT n, x FROM c a WHERE x "
                    + dice.pick("IN|NOT IN|> ALL")
                    + " (SELECT x FROM c WHERE n < a.n)",
                "SELECT x FROM c WHERE n = 2 EXCEPT ALL SELECT x FROM c WHERE n = 1"));
    return "WITH RECURSIVE c (n, x) AS (SELECT 1, g FROM "
        + dice.pick("t|z")
        + " WHERE id < 4 UNION "
        + dice.pick("|ALL ")
        + "SELECT c.n + 1, CAST("
        + row.value(Sort.INT, 1)
        + " AS INT) FROM c JOIN "
        + step.sql
        + " ON "
        + row.condition(1)
        + " WHERE c.n < 3) "
        + reader;
  }

  private String rowsAsKeys() {
    String row = "(" + dice.pick("g|k|s") + ", " + dice.pick("g|k|w") + ")";
    return dice.pick(
            List.of(
                "SELECT COUNT(DISTINCT #) FROM t",
                "SELECT COUNT(*) FROM (SELECT DISTINCT # AS r FROM z) q",
                "SELECT COUNT(*) FROM (SELECT # AS r FROM t "
                    + dice.pick("UNION|INTERSECT|EXCEPT|INTERSECT ALL|EXCEPT ALL")
                    + " SELECT # FROM z) q",
                "SELECT COUNT(*) FROM (SELECT # AS r FROM t) q GROUP BY r"))
        .replace("#", row);
  }
}
