package dev.nomt4j.sql;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/**
 * Seeded random queries on collated text, against SQLite. They show ids and counts, since either of
 * two texts that compare alike may stand for both.
 */
class CollationAgreementTest {
  private static final String SCHEMA =
      """
      CREATE TABLE n (id INT PRIMARY KEY, s TEXT COLLATE NOCASE, r TEXT COLLATE RTRIM, b TEXT);
      CREATE INDEX n_s ON n (s);
      CREATE INDEX n_b ON n (b COLLATE NOCASE)""";

  /** In these, $x is any text, $y is text that is no bare BINARY column, and $c is a condition. */
  private static final List<String> QUERIES =
      """
      SELECT id FROM n WHERE $c
      SELECT id FROM n WHERE $c
      SELECT id, CAST($c AS INT) FROM n
      SELECT id FROM n ORDER BY $x, id
      SELECT id FROM n ORDER BY $x DESC, id LIMIT 4
      SELECT MIN(id), COUNT(*) FROM n GROUP BY $x
      SELECT COUNT(DISTINCT $x) FROM n
      SELECT COUNT(*) FROM (SELECT DISTINCT $x, $x FROM n) q
      SELECT UPPER(RTRIM(MIN($x))), UPPER(RTRIM(MAX($x))) FROM n
      SELECT STRING_AGG(CAST(id AS TEXT), ',' ORDER BY $x, id) FROM n
      SELECT STRING_AGG(CAST(id AS TEXT), ',' ORDER BY $x DESC, id) FROM n
      SELECT id, RANK() OVER (ORDER BY $x), COUNT(*) OVER (PARTITION BY $x) FROM n
      SELECT id, UPPER(RTRIM(MIN($x) OVER (ORDER BY id))) FROM n
      SELECT COUNT(*) FROM (SELECT $y FROM n WHERE id < 6 $set SELECT $x FROM n WHERE id > 3) q
      SELECT x.id, y.id FROM (SELECT id, $k AS v FROM n) x JOIN n y ON x.v = y.s
      SELECT x.id, y.id FROM (SELECT id, $k AS v FROM n) x LEFT JOIN n y ON x.v $op y.b
      SELECT id FROM (SELECT id, $x AS v FROM n) q WHERE v || '' $op $l
      SELECT id FROM (SELECT id, $x AS v FROM n) q WHERE v $op $l
      SELECT id FROM n o WHERE EXISTS (SELECT 1 FROM n WHERE id <> o.id AND o.s $op $x)
      """
          .lines()
          .toList();

  private static final List<String> CONDITIONS =
      """
      $y $op $x
      $x $op $l
      $l $op $x
      $y BETWEEN $l AND $x
      $x IN ($l, $l)
      $y IN (SELECT $x FROM n WHERE id > 4)
      $y NOT IN (SELECT $x FROM n WHERE id > 6)
      $l IN (SELECT $x FROM n WHERE id < 3)
      ($y, id > 3) IN (SELECT $x, id > 5 FROM n)
      ($y, id) $op ($x, 4)
      $y IS NOT DISTINCT FROM $x
      CASE $y WHEN $x THEN 1 ELSE 0 END = 1
      ($c OR id = 2)
      ($c AND NOT $c)
      """
          .lines()
          .toList();

  /**
   * A bare BINARY column on the left outranks a collated one on the right in SQLite, and not here.
   */
  private static final List<String> RANKED =
      List.of(
          "$k",
          "$k",
          "$k",
          "($x || $l)",
          "($l || $x)",
          "LTRIM($x)",
          "UPPER($x)",
          "COALESCE($x, $l)",
          "CASE WHEN id > 4 THEN $x ELSE $x END");

  private static final Map<String, List<String>> RULES =
      Map.of(
          "c", CONDITIONS,
          "x", List.of("$y", "$y", "b"),
          "y", RANKED,
          "k",
              List.of(
                  "s",
                  "r",
                  "CAST(s AS TEXT)",
                  "b COLLATE NOCASE",
                  "s COLLATE RTRIM",
                  "(b || '') COLLATE NOCASE"),
          "l", List.of("'a'", "'A'", "'a '", "'B'", "'ab'", "'aB'", "'_'", "''"),
          "op", List.of("=", "=", "<>", "<", ">="),
          "set", List.of("UNION", "INTERSECT", "EXCEPT"));

  private static final Pattern HOLE = Pattern.compile("\\$([a-z]+)");

  @Test
  void randomQueriesGiveSqlitesAnswers() throws SQLException {
    try (Db ours = Db.inMemory().run(SCHEMA);
        Db sqlite = Db.open("jdbc:sqlite::memory:").run(SCHEMA)) {
      Agreement agreement = new Agreement(ours.connection(), sqlite.connection(), sql -> sql);
      int statements = Integer.getInteger("agreement.statements", 300);
      for (long seed = Long.getLong("agreement.seed", 0);
          agreement.compared() < statements;
          seed++) {
        Dice dice = new Dice(seed);
        agreement.prepare("DELETE FROM n");
        for (int id = 1; id <= 8; id++) {
          agreement.prepare(
              expand(
                  dice,
                  "INSERT INTO n VALUES ("
                      + id
                      + ", "
                      + dice.pick("$l, $l, $l|$l, $l, $l|NULL, $l, $l|$l, NULL, NULL")
                      + ")"));
        }
        for (int step = 0; step < 50; step++) {
          agreement.check(expand(dice, dice.pick(QUERIES)), "seed " + seed);
        }
      }
      agreement.assertNoDifference();
    }
  }

  private static String expand(Dice dice, String form) {
    return HOLE.matcher(form)
        .replaceAll(
            hole -> Matcher.quoteReplacement(expand(dice, dice.pick(RULES.get(hole.group(1))))));
  }
}
