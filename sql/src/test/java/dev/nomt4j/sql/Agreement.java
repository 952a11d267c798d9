package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Throwables;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Runs each statement here and on a peer, and collects those whose outcomes differ. */
final class Agreement {
  private static final int SHOWN = 8;

  /** Calcite refuses a window even in a subquery of HAVING. docs/sql.md lists that. */
  private static final String DOCUMENTED_REFUSAL = "not permitted in the HAVING clause";

  private final Connection ours;
  private final Connection peer;
  private final UnaryOperator<String> forPeer;
  private final List<String> differences = new ArrayList<>();
  private final Map<String, Integer> peerRefusals = new TreeMap<>();
  private int compared;
  private int withRows;
  private int documented;

  Agreement(Connection ours, Connection peer, UnaryOperator<String> forPeer) {
    this.ours = ours;
    this.peer = peer;
    this.forPeer = forPeer;
  }

  /** Runs what only sets the scene, and must succeed. */
  void prepare(String sql) throws SQLException {
    outcome(peer, sql);
    outcome(ours, sql);
  }

  /** Returns whether the two agree. What the peer refuses is not run here. */
  boolean check(String sql, String place) {
    List<String> expected;
    try {
      expected = outcome(peer, forPeer.apply(sql));
    } catch (SQLException e) {
      peerRefusals.merge(
          e.getMessage().lines().findFirst().orElseThrow().replaceAll("\".*\"", "_"),
          1,
          Integer::sum);
      return true;
    }
    List<String> actual;
    try {
      actual = outcome(ours, sql);
    } catch (SQLException e) {
      if (e.getMessage().contains(DOCUMENTED_REFUSAL)) {
        documented++;
        return false;
      }
      Throwable cause = Throwables.getRootCause(e);
      actual =
          List.of(
              e.getSQLState() + " " + e.getMessage(),
              cause + " at " + Stream.of(cause.getStackTrace()).limit(1).toList());
    }
    compared++;
    withRows += expected.isEmpty() ? 0 : 1;
    if (!actual.equals(expected)) {
      differences.add(
          "%s%n  %s: expected %s%n  but was %s%n".formatted(sql, place, expected, actual));
    }
    return actual.equals(expected);
  }

  int compared() {
    return compared;
  }

  /** Fails with the shortest of the differences, or if the grammar has stopped finding rows. */
  void assertNoDifference() {
    System.out.printf(
        "%d statements compared, %d with rows, %d differ, %d refused as documented. The peer refused %s%n",
        compared, withRows, differences.size(), documented, peerRefusals);
    differences.stream()
        .sorted(Comparator.comparing(String::length))
        .limit(Integer.getInteger("agreement.shown", SHOWN))
        .forEach(System.out::print);
    assertThat(differences.size()).as("statements that differ; the shortest are printed").isZero();
    assertThat(peerRefusals.values().stream().mapToInt(count -> count).sum())
        .isLessThan(compared / 20);
    assertThat(documented).isLessThan(compared / 100);
    assertThat(withRows).isGreaterThan(compared / 2);
  }

  /** Returns an update count, or rows. Those are sorted, unless the query ends by ordering them. */
  private static List<String> outcome(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      // A statement that never ends is a difference too.
      statement.setQueryTimeout(30);
      if (!statement.execute(sql)) {
        return List.of("changed " + statement.getUpdateCount());
      }
      List<String> rows = new ArrayList<>();
      for (ResultSet result = statement.getResultSet(); result.next(); ) {
        StringJoiner row = new StringJoiner("|");
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          row.add(text(result.getObject(i)));
        }
        rows.add(row.toString());
      }
      if (!sql.substring(sql.lastIndexOf(')') + 1).contains("ORDER BY")) {
        Collections.sort(rows);
      }
      return rows;
    }
  }

  /** A number's type is not compared, and of a fraction only the first digits are. */
  private static String text(Object value) {
    if (value instanceof Timestamp moment) {
      return moment.toInstant().toString();
    } else if (value instanceof OffsetDateTime moment) {
      return moment.toInstant().toString();
    } else if (!(value instanceof Number)) {
      return value instanceof String ? "'" + value + "'" : String.valueOf(value);
    }
    BigDecimal number = new BigDecimal(value.toString());
    BigDecimal whole = number.setScale(0, RoundingMode.HALF_UP);
    BigDecimal fraction =
        number.subtract(whole).setScale(whole.precision() > 6 ? 5 : 10, RoundingMode.HALF_UP);
    return whole.add(fraction).stripTrailingZeros().toPlainString();
  }
}
