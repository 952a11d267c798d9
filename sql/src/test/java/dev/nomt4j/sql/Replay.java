package dev.nomt4j.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.Unicode;
import java.io.PrintStream;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * One node of {@link DeterminismTest}. It runs seeded writes, and prints each one's outcome, its
 * work and the root after it. The property {@code node} lists what else this node does.
 */
final class Replay {
  private static final String NOTES = "CREATE TABLE notes (n SERIAL PRIMARY KEY, note TEXT)";

  /** SQL leaves the results of these open, and all nodes must settle them alike. */
  private static final List<String> OPEN_FORMS =
      List.of(
          "SELECT GROUP_CONCAT(a || b) FROM (#) q (a, b)",
          "SELECT b FROM (#) q (a, b) LIMIT 2",
          "SELECT CAST(r AS TEXT) FROM (SELECT DISTINCT (a, b) AS r FROM (#) q (a, b) LIMIT 3) d",
          "SELECT SUM(x) FROM (SELECT 1e0 / (7 + COUNT(*) + a * a) AS x FROM (#) q (a, b) GROUP BY a, b) g",
          "SELECT b || ROW_NUMBER() OVER (PARTITION BY a) FROM (#) q (a, b)",
          "SELECT JSON_ARRAYAGG(a * 2e23) FROM (#) q (a, b)",
          "SELECT CAST(MAP[UPPER(b || 'iɤ'), EXP(a) * 1e22] AS TEXT) FROM (#) q (a, b)",
          "SELECT 6 / a FROM (#) q (a, b)",
          "SELECT (SELECT b FROM (#) q (a, b))");

  private final Set<String> traits = Set.of(System.getProperty("node", "").split(","));
  private final PrintStream out = new PrintStream(System.out, true, UTF_8);

  public static void main(String[] arguments) throws Exception {
    Replay node = new Replay();
    node.out.println("functions " + CaseFile.read("functions").faults());
    node.out.println("letters " + letters());
    for (int seed = 0; seed < Integer.parseInt(arguments[0]); seed++) {
      node.replay(seed);
    }
  }

  /** Returns a checksum of all that depends on Unicode's tables. */
  static long letters() {
    CRC32 sum = new CRC32();
    for (int c = 0; c < 0x20000; c++) {
      String text = Character.toString(c);
      boolean letter = Unicode.isLetter((char) c);
      sum.update(
          (Unicode.upper(text)
                  + Unicode.lower(text)
                  + letter
                  + Unicode.isLetterOrDigit((char) c)
                  + Names.fold(text))
              .getBytes(UTF_8));
    }
    return sum.getValue();
  }

  private void replay(int seed) throws SQLException {
    Dice dice = new Dice(seed);
    RandomQueries grammar = new RandomQueries(dice);
    try (Db db =
        Db.open(
            "jdbc:nomt:mem:?maxWork=3000"
                + (traits.contains("planned") ? "&direct=false&spillBytes=500" : ""))) {
      db.run(RandomQueries.SCHEMA).run(RandomToolStatements.SCHEMA).run(NOTES);
      if (traits.contains("private")) {
        db.run(
            "CREATE TABLE mine (id INT PRIMARY KEY) USING local; CREATE TABLE later (id INT PRIMARY KEY) USING memory; CREATE VIEW peek AS SELECT g, mine.id FROM t, mine");
      }
      List<String> writes = new ArrayList<>(grammar.refill());
      for (int step = 0; step < 30; step++) {
        writes.add(
            dice.oneIn(2)
                ? grammar.write(dice.pick(RandomQueries.TABLES))
                : "INSERT INTO notes (note) "
                    + dice.pick(OPEN_FORMS)
                        .replace(
                            "#",
                            grammar.query(
                                List.of(RandomExpressions.Sort.INT, RandomExpressions.Sort.TEXT),
                                List.of(),
                                1)));
      }
      RandomToolStatements tools = new RandomToolStatements(dice);
      writes.addAll(tools.refill());
      Stream.generate(tools::write).limit(15).forEach(writes::add);
      writes.add(
          "INSERT INTO notes (note) SELECT GROUP_CONCAT(table_name) || TO_HEX(BLAKE3(NOMT_ROOT())) FROM information_schema.columns");
      writes.add("UPDATE t SET k = 1 WHERE " + "NOT ".repeat(1000) + "id = 1");
      writes.add("UPDATE t SET k = 2 WHERE id = 2");
      writes.add("INSERT INTO notes (note) SELECT id FROM mine");
      writes.add("INSERT INTO notes (note) VALUES (REPEAT('x', 1000000))");
      writes.add("CREATE TABLE child (id INT REFERENCES later (id))");
      writes.add("ALTER TABLE t RENAME COLUMN g TO h");
      writes.add("DROP TABLE t CASCADE");
      for (String write : writes) {
        if (traits.contains("warm")) {
          rehearse(db, write);
        }
        out.println(outcome(db, write) + " " + db.root() + " " + write);
      }
    }
  }

  /** Fills the caches of plans and of code, and leaves no trace in the root. */
  private static void rehearse(Db db, String write) throws SQLException {
    db.run("BEGIN");
    outcome(db, write);
    db.run("ROLLBACK");
  }

  private static String outcome(Db db, String write) throws SQLException {
    try (Statement statement = db.connection().createStatement()) {
      String outcome;
      try {
        outcome = "changed " + statement.executeUpdate(write);
      } catch (SQLException e) {
        outcome = "refused " + e.getSQLState() + " " + e.getMessage();
      }
      return outcome + ", work " + statement.unwrap(MeteredStatement.class).getWork();
    }
  }
}
