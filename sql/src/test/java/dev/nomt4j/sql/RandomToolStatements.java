package dev.nomt4j.sql;

import java.util.List;

/**
 * A grammar of what tools send, over one table of the finer types: writes that return rows or join
 * others, sequences, casts and alterations. It reads {@code t} of {@link RandomQueries} too.
 */
final class RandomToolStatements {
  static final String SCHEMA =
      """
      CREATE SEQUENCE ids INCREMENT BY 3;
      CREATE TABLE e (id BIGINT DEFAULT nextval('ids'), at TIMESTAMP(6) NOT NULL, z TIMESTAMPTZ NOT NULL,
        u UUID NOT NULL, n INT NOT NULL, CONSTRAINT e_key PRIMARY KEY (id));
      CREATE INDEX e_at ON e (at, n DESC);
      CREATE INDEX e_z ON e (z DESC);
      CREATE INDEX e_u ON e (u)""";

  private final Dice dice;

  RandomToolStatements(Dice dice) {
    this.dice = dice;
  }

  List<String> refill() {
    return List.of("TRUNCATE e", "ALTER SEQUENCE ids RESTART", insert(), insert(), insert());
  }

  String write() {
    String returning =
        dice.maybe(
            2, () -> " RETURNING " + dice.pick("e.id|e.at, e.z, e.u|e.n * 2 AS twice, e.id::TEXT"));
    return switch (dice.below(8)) {
      case 0 ->
          "UPDATE e SET (n, z) = ((e.n + t.id) % 5, "
              + instant()
              + ") FROM t WHERE t.id = e.n AND "
              + condition()
              + returning;
      case 1 ->
          "WITH old AS (SELECT MIN(at) AS least FROM e) DELETE FROM e USING old WHERE e.at = old.least AND "
              + condition()
              + returning;
      case 2 -> "UPDATE e SET at = at + " + interval() + " WHERE " + condition() + returning;
      case 3 ->
          "INSERT INTO e AS old VALUES (-1, "
              + row()
              + ") ON CONFLICT ON CONSTRAINT e_key DO UPDATE SET at = GREATEST(old.at, excluded.at) RETURNING *";
      case 4 ->
          "ALTER TABLE e ALTER COLUMN "
              + dice.pick(
                  "n TYPE BIGINT|n TYPE INT USING (n + 1) % 5|n SET DEFAULT 1|u SET NOT NULL|z TYPE TIMESTAMPTZ USING at");
      default -> insert() + returning;
    };
  }

  String read() {
    return switch (dice.below(5)) {
      case 0 ->
          "SELECT * FROM e WHERE (at, id) > ("
              + moment()
              + ", "
              + dice.below(20)
              + ") ORDER BY at, id LIMIT 3";
      case 1 ->
          "SELECT u, MIN(at), MAX(z), COUNT(DISTINCT at) FROM e WHERE "
              + condition()
              + " GROUP BY u ORDER BY u";
      case 2 ->
          "SELECT id, at::DATE, z::TIMESTAMP, at::TIMESTAMPTZ - "
              + interval()
              + ", u::TEXT FROM e WHERE "
              + condition()
              + " FOR UPDATE";
      case 3 ->
          "SELECT id, COUNT(*) OVER (ORDER BY at RANGE "
              + interval()
              + " PRECEDING), EXTRACT(MICROSECOND FROM z) FROM e";
      default -> "SELECT * FROM e WHERE " + condition() + " OR " + condition();
    };
  }

  private String insert() {
    return "INSERT INTO e (at, z, u, n) VALUES " + dice.list(3, () -> "(" + row() + ")");
  }

  private String row() {
    return "'" + time() + "', " + instant() + ", " + uuid() + ", " + dice.below(5);
  }

  private String condition() {
    String comparison = dice.pick(" = | < | <= | > | >= | <> ");
    return switch (dice.below(5)) {
      case 0 -> "e.at" + comparison + moment();
      case 1 -> "e.z" + comparison + dice.pick(List.of(instant(), moment(), "e.at"));
      case 2 -> "e.u" + comparison + uuid();
      case 3 -> "e.at IN (" + dice.list(3, this::moment) + ")";
      default -> "e.n" + comparison + "'" + dice.below(5) + "'::INT";
    };
  }

  private String time() {
    return dice.pick("1969-12-31|2024/1/31")
        + " 23:59:59"
        + dice.pick("|.000001|.123|.123456|.999999");
  }

  private String moment() {
    return dice.oneIn(2) ? "TIMESTAMP '" + time() + "'" : "'" + time() + "'::TIMESTAMP";
  }

  private String instant() {
    return "'" + time() + dice.pick("|Z|+00|-05:30") + "'" + dice.pick("|::TIMESTAMPTZ");
  }

  private String uuid() {
    return "'"
        + dice.pick("0|7|8|F")
        + "23e4567-e89b-12d3-"
        + dice.pick("0|a")
        + "456-426614174000'"
        + dice.pick("|::UUID");
  }

  private String interval() {
    return "INTERVAL '" + dice.pick("1 month|2 days|1 hour 5 mins|1 millisecond") + "'";
  }
}
