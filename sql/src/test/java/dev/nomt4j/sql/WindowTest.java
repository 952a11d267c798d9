package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Window functions, against values worked out one frame at a time. */
class WindowTest {
  private static final int ROWS = 70;
  private static final int WINDOWS = Integer.getInteger("nomt4j.windows", 40);
  private static final List<String> EXCLUSIONS =
      List.of("NO OTHERS", "CURRENT ROW", "GROUP", "TIES");
  private static final List<Item> ITEMS = new ArrayList<>();
  private static Db db;

  private record Item(int id, int part, Integer key, Integer value) {}

  /** A bound is an offset from the current row, which is negative if it precedes. */
  private record Window(
      String unit, int lower, int upper, String exclusion, boolean descending, boolean nullsFirst) {
    static final int UNBOUNDED = 1000;

    static Window of(Random random) {
      int[] bounds =
          IntStream.generate(() -> random.nextInt(4) == 0 ? 0 : random.nextInt(41) - 20)
              .limit(2)
              .sorted()
              .toArray();
      return new Window(
          List.of("ROWS", "RANGE", "GROUPS").get(random.nextInt(3)),
          random.nextInt(4) == 0 ? -UNBOUNDED : bounds[0],
          random.nextInt(4) == 0 ? UNBOUNDED : bounds[1],
          EXCLUSIONS.get(random.nextInt(4)),
          random.nextBoolean(),
          random.nextBoolean());
    }

    String sql() {
      return "PARTITION BY part ORDER BY k %s NULLS %s %s BETWEEN %s AND %s EXCLUDE %s"
          .formatted(
              descending ? "DESC" : "ASC",
              nullsFirst ? "FIRST" : "LAST",
              unit,
              sql(lower),
              sql(upper),
              exclusion);
    }

    static String sql(int bound) {
      String distance = Math.abs(bound) == UNBOUNDED ? "UNBOUNDED" : "" + Math.abs(bound);
      return bound == 0 ? "CURRENT ROW" : distance + (bound < 0 ? " PRECEDING" : " FOLLOWING");
    }

    /** Puts NULL further from every key than any offset reaches. */
    int place(Item item) {
      return item.key == null ? (nullsFirst ? -200 : 200) : descending ? -item.key : item.key;
    }

    List<Integer> frame(Item current) {
      List<Item> sorted =
          ITEMS.stream()
              .filter(item -> item.part == current.part)
              .sorted(Comparator.comparingInt(this::place))
              .toList();
      List<Integer> groups = sorted.stream().map(this::place).distinct().toList();
      Function<Item, Integer> measure =
          switch (unit) {
            case "ROWS" -> sorted::indexOf;
            case "RANGE" -> this::place;
            default -> item -> groups.indexOf(place(item));
          };
      // No offset leads away from NULL.
      boolean stays = unit.equals("RANGE") && current.key == null;
      int from = measure.apply(current) + (stays && lower != -UNBOUNDED ? 0 : lower);
      int to = measure.apply(current) + (stays && upper != UNBOUNDED ? 0 : upper);
      return sorted.stream()
          .filter(item -> measure.apply(item) >= from && measure.apply(item) <= to)
          .filter(item -> !excludes(current, item))
          .map(Item::value)
          .toList();
    }

    boolean excludes(Item current, Item item) {
      return switch (exclusion) {
        case "CURRENT ROW" -> item.id == current.id;
        case "GROUP" -> place(item) == place(current);
        case "TIES" -> place(item) == place(current) && item.id != current.id;
        default -> false;
      };
    }
  }

  @BeforeAll
  static void create() {
    db = Db.inMemory().run("CREATE TABLE t (id INT PRIMARY KEY, part INT, k INT, v INT)");
    Random random = new Random(17);
    for (int id = 0; id < ROWS; id++) {
      Item item =
          new Item(
              id,
              random.nextInt(5) / 4,
              random.nextInt(8) == 0 ? null : random.nextInt(30),
              random.nextInt(4) == 0 ? null : random.nextInt(25));
      ITEMS.add(item);
      db.rows("INSERT INTO t VALUES (?, ?, ?, ?)", id, item.part, item.key, item.value);
    }
    db.run("CREATE TABLE s (id INT PRIMARY KEY, g INT NOT NULL, v INT)")
        .run("INSERT INTO s VALUES (1, 1, 10), (2, 1, NULL), (3, 2, 30), (4, 2, 40), (5, 4, NULL)");
  }

  @AfterAll
  static void close() throws SQLException {
    db.close();
  }

  @Test
  void everyKindOfFrameHoldsTheRowsOfItsDefinition() {
    Random random = new Random(1);
    for (int i = 0; i < WINDOWS; i++) {
      Window window = Window.of(random);
      String sql =
          """
          SELECT COUNT(*) OVER w, SUM(v) OVER w, MIN(v) OVER w, COUNT(DISTINCT v) OVER w,
            SUM(DISTINCT v) OVER w, COUNT(*) FILTER (WHERE v > 9) OVER w, FIRST_VALUE(v) OVER w,
            LAST_VALUE(v) IGNORE NULLS OVER w, NTH_VALUE(v, 3) OVER w, STRING_AGG(v, '-') OVER w
          FROM t WINDOW w AS (%s) ORDER BY id"""
              .formatted(window.sql());
      assertThat(db.rows(sql))
          .as(window.sql())
          .isEqualTo(ITEMS.stream().map(item -> results(window.frame(item))).toList());
    }
  }

  private static String results(List<Integer> frame) {
    List<Integer> values = frame.stream().filter(Objects::nonNull).toList();
    return Stream.of(
            frame.size(),
            values.stream().reduce(Integer::sum).orElse(null),
            values.stream().min(Integer::compare).orElse(null),
            values.stream().distinct().count(),
            values.stream().distinct().reduce(Integer::sum).orElse(null),
            values.stream().filter(value -> value > 9).count(),
            frame.isEmpty() ? null : frame.get(0),
            values.isEmpty() ? null : values.get(values.size() - 1),
            frame.size() < 3 ? null : frame.get(2),
            values.stream().map(String::valueOf).reduce((a, b) -> a + "-" + b).orElse(null))
        .map(String::valueOf)
        .collect(Collectors.joining("|"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
      RANK() OVER (ORDER BY g); 1 1 3 3 5
      RANK() OVER (); 1 1 1 1 1
      DENSE_RANK() OVER (ORDER BY g DESC ROWS 1 PRECEDING); 3 3 2 2 1
      PERCENT_RANK() OVER (ORDER BY g); 0.0 0.0 0.5 0.5 1.0
      CUME_DIST() OVER (ORDER BY g); 0.4 0.4 0.8 0.8 1.0
      NTILE(3) OVER (ORDER BY id); 1 1 2 2 3
      NTILE(10) OVER (ORDER BY id); 1 2 3 4 5
      LAG(v, 1, 0) OVER (ORDER BY id); 0 10 null 30 40
      LAG(v) IGNORE NULLS OVER (ORDER BY id); null 10 10 30 40
      LEAD(v * 1.5, g, 1) OVER (ORDER BY id); null 45.0 null 1.0 1.0
      LEAD(id, -1) OVER (PARTITION BY g); null 1 null 3 null
      SUM(id) OVER (ORDER BY id ROWS g PRECEDING); 1 3 6 9 15
      COUNT(DISTINCT g) OVER (ORDER BY id ROWS BETWEEN g PRECEDING AND CURRENT ROW); 1 1 2 2 3
      SUM(id) OVER (ORDER BY g GROUPS CURRENT ROW); 3 3 7 7 5
      SUM(id) OVER (ORDER BY g * 0.5 RANGE 0.5 PRECEDING); 3 3 10 10 5
      SUM(id) OVER (ORDER BY g * 1e0 DESC RANGE 1.5 PRECEDING); 10 10 7 7 5
      COUNT(*) OVER (ORDER BY 9223372036854775802 + id RANGE BETWEEN CURRENT ROW AND 9223372036854775807 FOLLOWING); 5 4 3 2 1
      COUNT(*) OVER (ORDER BY DATE '2024-01-31' + id * INTERVAL '15' DAY RANGE INTERVAL '1' MONTH PRECEDING); 1 2 2 3 3
      COUNT(*) OVER (ORDER BY DATE '2024-01-31' + g * INTERVAL '1' DAY RANGE INTERVAL '47' HOUR PRECEDING); 2 2 4 4 1
      COUNT(*) OVER (ORDER BY TIME '23:00:00' + g * INTERVAL '10' MINUTE RANGE BETWEEN CURRENT ROW AND INTERVAL '2' HOUR FOLLOWING); 5 5 3 3 1
      COALESCE(MAX(id) OVER (PARTITION BY g ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW), -1); -1 1 -1 3 -1
      VAR_SAMP(1000000000 + id) OVER (ORDER BY id ROWS 2 PRECEDING); null 0.5 1.0 1.0 1.0
      AVG(9223372036854775807 - g + g) OVER () = 9223372036854775807e0; true true true true true
      ARRAY_AGG(v) OVER (ORDER BY id ROWS 1 PRECEDING) IS NULL; false false false false false
      SUM(SUM(v)) OVER (ORDER BY id) FROM s GROUP BY id --; 10 10 40 80 80
      SUM(id) OVER (w ROWS 1 PRECEDING EXCLUDE CURRENT ROW) FROM s WINDOW w AS (ORDER BY id) --; null 1 2 3 4
      SUM(groups) OVER (ORDER BY groups GROUPS 1 PRECEDING) FROM (SELECT id, g AS groups FROM s) x --; 2 2 6 6 8
      """)
  void givesTheStandardsValue(String call, String values) {
    String sql = "SELECT " + call + " FROM s\nORDER BY id";
    assertThat(String.join(" ", db.rows(sql))).isEqualTo(values);
  }

  @Test
  void aBadArgumentIsRefusedByName() {
    db.refuses(
            "SELECT SUM(id) OVER (ORDER BY id ROWS v PRECEDING) FROM s", "22023", "offset", "NULL")
        .refuses("SELECT SUM(id) OVER (ORDER BY id RANGE -g PRECEDING) FROM s", "22023", "-1")
        .refuses("SELECT NTILE(0) OVER (ORDER BY id) FROM s", "22023", "NTILE")
        .refuses("SELECT NTH_VALUE(id, 0) OVER (ORDER BY id) FROM s", "22023", "NTH_VALUE")
        .refuses(
            "SELECT LAG(id) FILTER (WHERE g > 1) OVER (ORDER BY id) FROM s", "0A000", "FILTER");
    assertThat(db.rows("SELECT NTILE(?) OVER (ORDER BY id GROUPS ? PRECEDING) FROM s", 2, 1))
        .containsExactly("1", "1", "1", "2", "2");
  }

  /** Reading each frame whole would be charged for: 4.5 million units a function. */
  @Test
  void aShrinkingFrameIsNotReadWholeForEachRow() throws SQLException {
    try (Statement statement = db.connection().createStatement()) {
      statement.unwrap(MeteredStatement.class).setMaxWork(300_000);
      String sql =
          """
          WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 12000)
          SELECT * FROM (
            SELECT n, SUM(n) OVER w, SUM(n * 0.5e0) OVER w, COUNT(DISTINCT n / 2) OVER w,
              ROUND(VAR_POP(n + 1e12) OVER w, 2)
            FROM c WINDOW w AS (ORDER BY n ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING)) x
          WHERE n = 2001""";
      assertThat(Db.read(statement.executeQuery(sql)))
          .containsExactly("2001|70005000|35002500.0|5001|8333333.25");
    }
  }
}
