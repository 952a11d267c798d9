package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The functions that are ours because Calcite's give wrong answers. */
class FunctionTest {
  private static final long SEED = 8;

  private final Db db = Db.inMemory();

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          CHAR_LENGTH('😀'), CHARACTER_LENGTH('a😀'), LENGTH('😀'); 1|2|1
          SUBSTR('a😀b', -2), SUBSTRING('a😀b' FROM 0 FOR 3), SUBSTRING('ab' FROM 9); 😀b|a😀|
          LEFT('😀b', 1), RIGHT('a😀', 1), LEFT('ab', -1), RIGHT('ab', -1), RIGHT('ab', 9); 😀|😀|||ab
          LPAD('😀', 4, '😁x'), RPAD('😀😁', 1), RPAD('😀', 2) || '.'; 😁x😁😀|😀|😀 .
          OVERLAY('😀😀😀' PLACING 'x' FROM 2), OVERLAY('😀😀😀' PLACING 'x' FROM 1 FOR 2); 😀x😀|x😀
          INSTR('😀b😀b', 'b', 3), INSTR('😀b😀b', 'b', -2), INSTR('😀b😀b', 'b', 1, 2); 4|2|4
          POSITION('b' IN '😀b' FROM 2), POSITION('b' IN '😀b' FROM 3), POSITION('' IN ''); 2|0|1
          TRIM('😀' FROM '😁a😀'), LTRIM(' a ') || RTRIM(' b ') || '.', TRIM(NULL); 😁a|a  b.|null
          SUBSTRING(X'010203' FROM 2), SUBSTR(12345, 4), LEFT('abc', '2'); 0x0203|45|ab
          'a' NOT LIKE 'A', 'a' NOT ILIKE 'A', 'É' ILIKE 'é', 1 LIKE '1', 'a' LIKE NULL; true|false|false|true|null
          1 << 30, CAST(-1 AS BIGINT) << 63; 1073741824|-9223372036854775808
          """)
  void aCharacterIsACodePoint(String expressions, String row) {
    db.expect("SELECT " + expressions, row);
  }

  @Test
  void eachRunOfAQueryEvaluatesItsConstantsAfresh() {
    db.refuses("SELECT FROM_HEX('zz')", "22000", "zz")
        .refuses("SELECT FROM_HEX('zz')", "22000", "zz");
    assertThat(db.one("SELECT RAND(1)")).isEqualTo(db.one("SELECT RAND(1)"));
  }

  @Test
  void badArgumentsAreErrors() {
    db.refuses("SELECT 1 << 31", "22003")
        .refuses("SELECT 1 << 64", "22003")
        .refuses("SELECT SUBSTRING('a' FROM 1 FOR -1)", "22023")
        .refuses("SELECT LPAD('a', 2, '')", "22023")
        .refuses("SELECT 'a' LIKE 'a' ESCAPE 'ab'", "22023", "one character");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "? LIKE ?",
        "? LIKE ? ESCAPE 'b'",
        "INSTR(?, ?)",
        "SUBSTR(?, 2, LENGTH(?))",
      })
  void randomTextGivesSqlitesAnswers(String expression) throws SQLException {
    Random random = new Random(SEED);
    String query = "SELECT " + (expression.contains("LIKE") ? "CAST(%s AS INT)" : "%s");
    try (Db sqlite = Db.open("jdbc:sqlite::memory:")) {
      for (int i = 0; i < 3000; i++) {
        Object[] texts = {text(random, 6), text(random, 4)};
        assertThat(db.one(query.formatted(expression), texts))
            .as("seed %d: %s and %s", SEED, texts[0], texts[1])
            .isEqualTo(sqlite.one(query.formatted(expression), texts));
      }
    }
  }

  private static String text(Random random, int maxLength) {
    String[] alphabet = {"a", "b", "%", "%", "_", "\n", "😀"};
    return random
        .ints(random.nextInt(maxLength + 1), 0, alphabet.length)
        .mapToObj(letter -> alphabet[letter])
        .collect(Collectors.joining());
  }

  @Test
  void noPatternMakesLikeBacktrackWithoutEnd() {
    assertThat(db.one("SELECT ? LIKE ?", "a".repeat(2000), "%a".repeat(100) + "b"))
        .isEqualTo("false");
  }
}
