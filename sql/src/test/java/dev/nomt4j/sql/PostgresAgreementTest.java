package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.sql.SQLException;
import org.junit.jupiter.api.Test;

/**
 * Seeded random statements, against the PostgreSQL that {@code .ci/postgres} starts. The properties
 * {@code agreement.statements} and {@code agreement.seed} say how many, and which.
 */
class PostgresAgreementTest {
  private static final int STATEMENTS_PER_SEED = 100;

  @Test
  void randomStatementsGivePostgresAnswers() throws SQLException {
    String url = System.getenv("NOMT4J_POSTGRES");
    assumeTrue(url != null, "needs PostgreSQL: run it under .ci/postgres");
    try (Db ours = Db.inMemory();
        Db postgres = Db.open(url)) {
      ours.run(RandomQueries.SCHEMA);
      postgres.run(RandomQueries.SCHEMA.replace("CREATE TABLE", "CREATE TEMPORARY TABLE"));
      ours.run(RandomToolStatements.SCHEMA);
      postgres.run(
          "SET TIME ZONE 'UTC';"
              + RandomToolStatements.SCHEMA.replaceAll(
                  "CREATE (TABLE|SEQUENCE)", "CREATE TEMPORARY $1"));
      Agreement agreement =
          new Agreement(ours.connection(), postgres.connection(), RandomQueries::forPostgres);
      int statements = Integer.getInteger("agreement.statements", 1500);
      for (long seed = Long.getLong("agreement.seed", 0);
          agreement.compared() < statements;
          seed++) {
        run(seed, agreement);
      }
      agreement.assertNoDifference();
    }
  }

  /** Each seed starts from rows of its own, so it can be run again alone. */
  private static void run(long seed, Agreement agreement) throws SQLException {
    Dice dice = new Dice(seed);
    RandomQueries grammar = new RandomQueries(dice);
    for (String statement : grammar.refill()) {
      agreement.prepare(statement);
    }
    RandomToolStatements tools = new RandomToolStatements(dice);
    for (String statement : tools.refill()) {
      agreement.prepare(statement);
    }
    int before = agreement.compared();
    for (int step = 0; step < STATEMENTS_PER_SEED; step++) {
      String place = "seed " + seed + ", step " + step;
      String table = dice.pick(RandomQueries.TABLES);
      if (dice.oneIn(6)) {
        if (!agreement.check(dice.oneIn(2) ? tools.read() : tools.write(), place)
            || !agreement.check("SELECT * FROM e", place)) {
          return;
        }
      } else if (!dice.oneIn(12)) {
        agreement.check(grammar.read(), place);
      } else if (!agreement.check(grammar.write(table), place)
          || !agreement.check("SELECT * FROM " + table, place)) {
        return;
      }
    }
    assertThat(agreement.compared()).as("PostgreSQL still answers").isGreaterThan(before);
  }
}
