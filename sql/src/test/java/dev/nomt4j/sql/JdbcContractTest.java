package dev.nomt4j.sql;

import static dev.nomt4j.sql.Db.assertState;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What JDBC asks of every driver: escapes, closed objects and null arguments. */
class JdbcContractTest {
  /** JDBC lets these answer on a closed object. */
  private static final Set<String> ALWAYS_ANSWER =
      Set.of("close", "isClosed", "isValid", "abort", "unwrap", "isWrapperFor");

  private static final String FUNCTIONS =
      """
      ABS(-2) = 2; ACOS(1) = 0; ASIN(0) = 0; ATAN(0) = 0; ATAN2(0, 1) = 0; CEILING(1.5) = 2; COS(0) = 1
      COT(1) < 0.65; DEGREES(PI()) = 180; EXP(0) = 1; FLOOR(1.5) = 1; LOG(1) = 0; LOG10(100) = 2
      MOD(7, 4) = 3; PI() > 3.14; POWER(2, 3) = 8; RADIANS(180) = PI(); RAND(1) < 1; ROUND(1.26, 1) = 1.3
      SIGN(-3) = -1; SIN(0) = 0; SQRT(9) = 3; TAN(0) = 0; TRUNCATE(1.26, 1) = 1.2
      ASCII('a') = 97; CHAR(97) = 'a'; CHAR_LENGTH('é') = 1; CHARACTER_LENGTH('é') = 1; CONCAT('a', 'b') = 'ab'
      INSERT('abc', 2, 1, 'xy') = 'axyc'; LCASE('A') = 'a'; LEFT('ab', 1) = 'a'; LENGTH('ab') = 2
      LOCATE('b', 'abab', 3) = 4; LTRIM(' a ') = 'a '; OCTET_LENGTH(X'0102') = 2; POSITION('b' IN 'ab') = 2
      REPEAT('a', 2) = 'aa'; REPLACE('ab', 'a', 'c') = 'cb'; RIGHT('ab', 1) = 'b'; RTRIM(' a ') = ' a'
      SPACE(2) = '  '; SUBSTRING('abc', 2, 1) = 'b'; UCASE('a') = 'A'; IFNULL(NULL, 1) = 1
      CURDATE() > d; CURRENT_DATE() > d; CURRENT_TIME IS NOT NULL; CURRENT_TIMESTAMP > ts; NOW() > ts
      CURTIME() IS NOT NULL; DAYOFMONTH(d) = 29; DAYOFWEEK(d) = 7; DAYOFYEAR(d) = 60; EXTRACT(YEAR FROM d) = 2020
      HOUR(ts) = 1; MINUTE(ts) = 2; MONTH(d) = 2; QUARTER(d) = 1; SECOND(ts) = 3; WEEK(d) = 9; YEAR(d) = 2020
      TIMESTAMPADD(SQL_TSI_DAY, 1, d) = {d '2020-03-01'}; TIMESTAMPDIFF(SQL_TSI_HOUR, d, ts) = 1
      CONVERT('12', SQL_INTEGER) = 12; CONVERT(12, LONGVARCHAR) = '12'
      """;

  private final Db db =
      Db.inMemory()
          .run("CREATE TABLE t (id SERIAL PRIMARY KEY, d DATE, ts TIMESTAMP, s TEXT)")
          .run(
              "INSERT INTO t VALUES (DEFAULT, {d '2020-02-29'}, {ts '2020-02-29 01:02:03'}, {fn CONCAT('a', '%')})");
  private final Connection connection = db.connection();

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  @Test
  void everyAdvertisedFunctionWorksInAnEscape() throws SQLException {
    Set<String> tested = new HashSet<>();
    for (String claim : FUNCTIONS.strip().split("; |\n")) {
      tested.add(claim.split("[( ]", 2)[0]);
      db.expect("SELECT {fn " + claim.replaceFirst(" (=|<|>|IS) ", "}$0") + " FROM t", "true");
    }
    DatabaseMetaData meta = connection.getMetaData();
    String advertised =
        String.join(
            ",",
            meta.getNumericFunctions(),
            meta.getStringFunctions(),
            meta.getSystemFunctions(),
            meta.getTimeDateFunctions());
    assertThat(tested).contains(advertised.split(","));
  }

  @Test
  void theOtherEscapesWork() {
    db.expect("SELECT id FROM t WHERE s LIKE 'a!%' {escape '!'} {limit 1 offset 0}", "1")
        .expect("SELECT a.id, b.id FROM {oj t a LEFT OUTER JOIN t b ON b.id > a.id}", "1|null")
        .expect("SELECT {t '01:02:03'}, {fn UCASE({fn LEFT(s, 1)})} FROM t", "01:02:03|A")
        .expect("UPDATE t SET s = {fn UCASE(s)} WHERE d = {d '2020-02-29'}", "1")
        .refuses("{call f()}", "0A000", "procedure")
        .refuses("SELECT {fn USER()}", "0A000")
        .refuses("SELECT {zz 1}", "42601", "escape")
        .refuses("SELECT {fn ABS(1)", "42601", "}");
    assertThat(db.one("SELECT {fn ABS(?)} FROM t {limit ?}", -4, 1)).isEqualTo("4");
  }

  @Test
  void setObjectRoundsToItsScale() throws SQLException {
    try (PreparedStatement select = connection.prepareStatement("SELECT ?, ?, ?")) {
      select.setObject(1, new BigDecimal("1.005"), Types.DECIMAL, 2);
      select.setObject(2, "7", JDBCType.NUMERIC, 1);
      select.setObject(3, new StringReader("abc"), Types.VARCHAR, 2);
      assertThat(Db.read(select.executeQuery())).containsExactly("1.01|7.0|ab");
      assertState("22023", () -> select.setObject(1, 1, Types.DECIMAL, -1));
    }
  }

  @Test
  void generatedKeysEndWithTheirStatementOrItsNextRun() throws SQLException {
    Statement statement = connection.createStatement();
    statement.executeUpdate("INSERT INTO t DEFAULT VALUES", Statement.RETURN_GENERATED_KEYS);
    ResultSet first = statement.getGeneratedKeys();
    statement.executeUpdate("INSERT INTO t DEFAULT VALUES", Statement.RETURN_GENERATED_KEYS);
    ResultSet second = statement.getGeneratedKeys();
    assertThat(first.isClosed()).isTrue();
    assertThat(Db.read(second)).containsExactly("3");
    statement.close();
    assertThat(second.isClosed()).isTrue();
  }

  @Test
  void aClosedObjectRefusesEveryCall() throws Exception {
    PreparedStatement statement = connection.prepareStatement("SELECT ?");
    statement.setInt(1, 1);
    ResultSet result = statement.executeQuery();
    result.next();
    result.close();
    List<String> answered = new ArrayList<>(answering(ResultSet.class, result));
    statement.close();
    answered.addAll(answering(PreparedStatement.class, statement));
    connection.close();
    answered.addAll(answering(Connection.class, connection));
    assertThat(answered).isEmpty();
  }

  private static <T> List<String> answering(Class<T> type, T closed) throws Exception {
    return Stream.of(type.getMethods())
        .filter(method -> !method.isDefault() && !ALWAYS_ANSWER.contains(method.getName()))
        .filter(method -> !(thrownBy(method, closed) instanceof SQLException))
        .map(Method::toString)
        .toList();
  }

  @Test
  void aNullArgumentIsAcceptedOrIsAnSqlException() throws Exception {
    PreparedStatement prepared = connection.prepareStatement("SELECT ?");
    ResultSet result = connection.createStatement().executeQuery("SELECT 1");
    result.next();
    Map<Class<?>, Object> objects = new LinkedHashMap<>();
    objects.put(ResultSet.class, result);
    objects.put(ResultSetMetaData.class, result.getMetaData());
    objects.put(Statement.class, connection.createStatement());
    objects.put(PreparedStatement.class, prepared);
    objects.put(DatabaseMetaData.class, connection.getMetaData());
    objects.put(Connection.class, connection);
    List<String> unchecked = new ArrayList<>();
    objects.forEach(
        (type, object) -> {
          for (Method method : type.getMethods()) {
            boolean takesObject =
                Stream.of(method.getParameterTypes())
                    .anyMatch(parameter -> !parameter.isPrimitive());
            // JDBC prescribes a NullPointerException for its own methods that quote.
            boolean quotes = method.getName().matches("enquote.*|isSimpleIdentifier");
            if (takesObject && !quotes && thrownBy(method, object) instanceof RuntimeException) {
              unchecked.add(method.toString());
            }
          }
        });
    assertThat(unchecked).isEmpty();
  }

  /** Calls a method with null for each object, and 1 for each number. */
  private static Throwable thrownBy(Method method, Object target) {
    Object[] arguments =
        Stream.of(method.getParameterTypes())
            .map(
                type ->
                    !type.isPrimitive()
                        ? null
                        : type == boolean.class ? (Object) false : (Object) (byte) 1)
            .toArray();
    try {
      method.invoke(target, arguments);
      return null;
    } catch (InvocationTargetException e) {
      return e.getCause();
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
  }
}
