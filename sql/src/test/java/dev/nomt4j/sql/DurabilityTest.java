package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.FailingDisk;
import dev.nomt4j.Nomt;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Transfers on several connections, and in a process that is killed. */
class DurabilityTest {
  private static final int ACCOUNTS = 5;
  private static final String SCHEMA =
      """
      CREATE TABLE accounts (id INT PRIMARY KEY, balance BIGINT); CREATE INDEX by_balance ON accounts (balance);
      CREATE TABLE moves (id SERIAL PRIMARY KEY); CREATE TABLE copies (id SERIAL PRIMARY KEY) USING local; CREATE TABLE fleeting (x INT) USING memory;
      INSERT INTO accounts VALUES (0, 100), (1, 100), (2, 100), (3, 100), (4, 100)""";

  private static void transfer(Db db, Random random, boolean logged) {
    while (true) {
      db.run("BEGIN");
      for (int amount : new int[] {7, -7}) {
        int id = random.nextInt(ACCOUNTS);
        db.rows(
            "UPDATE accounts SET balance = ? WHERE id = ?",
            Long.parseLong(db.one("SELECT balance FROM accounts WHERE id = ?", id)) + amount,
            id);
      }
      db.run(logged ? "INSERT INTO moves DEFAULT VALUES; INSERT INTO copies DEFAULT VALUES" : "");
      try {
        db.execute("COMMIT");
        return;
      } catch (SQLException e) {
        if (!e.getSQLState().equals("40001")) {
          throw new AssertionError(e);
        }
      }
    }
  }

  @Test
  void concurrentTransfersKeepTheSumForEveryReader() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(3);
    try (Db db =
        Db.open("jdbc:nomt:mem:bank")
            .run(SCHEMA)
            .expect("SELECT SUM(balance) FROM accounts", "500")) {
      List<Future<?>> writers =
          IntStream.range(0, 3)
              .<Future<?>>mapToObj(
                  seed ->
                      threads.submit(
                          () -> {
                            Random random = new Random(seed);
                            try (Db own = Db.open("jdbc:nomt:mem:bank")) {
                              IntStream.range(0, 200)
                                  .forEach(i -> transfer(own, random, i % 2 == 0));
                            }
                            return null;
                          }))
              .toList();
      while (!writers.stream().allMatch(Future::isDone)) {
        db.expect("SELECT SUM(balance) FROM accounts", "500");
      }
      for (Future<?> writer : writers) {
        writer.get();
      }
      db.expect("SELECT SUM(balance), (SELECT COUNT(*) FROM moves) FROM accounts", "500|300");
      assertThat(db.database().checkIndexes()).isEmpty();
    } finally {
      threads.shutdownNow();
    }
  }

  /** Commits transfers, and prints a line after each, until it is killed. */
  public static void main(String[] args) {
    Db db = Db.open("jdbc:nomt:" + args[0]).run(SCHEMA);
    for (Random random = new Random(1); !System.out.checkError(); System.out.println()) {
      transfer(db, random, true);
    }
  }

  @Test
  void aCommitAcrossTablesIsWholeOrAbsentAfterACrash(@TempDir Path directory) throws Exception {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName(),
                directory.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try {
      assertThat(child.inputReader().lines().limit(50).count()).isEqualTo(50);
    } finally {
      child.destroyForcibly().waitFor();
    }
    try (Db db = Db.open("jdbc:nomt:" + directory)) {
      db.expect("SELECT SUM(balance) FROM accounts", "500")
          .expect(
              "SELECT MAX(id) >= 50, COUNT(*) = (SELECT COUNT(*) FROM copies), COUNT(*) + 5 = NOMT_HEIGHT() FROM moves",
              "true|true|true")
          .refuses("SELECT * FROM fleeting", "42S02");
      assertThat(db.database().checkIndexes()).isEmpty();
    }
  }

  @Test
  void aCommitWhoseSyncFailsHasAnUnknownOutcomeAndIsWholeOrAbsent() throws Exception {
    FailingDisk disk = new FailingDisk();
    try (Nomt store = disk.open();
        Db db = Db.on(store).run(SCHEMA)) {
      List<Object> heard = new ArrayList<>();
      db.database().addListener(heard::add);
      db.run(
          "BEGIN; INSERT INTO moves DEFAULT VALUES; INSERT INTO copies DEFAULT VALUES; INSERT INTO fleeting VALUES (1)");
      disk.failSyncs(true);
      db.refuses("COMMIT", "08007", "unknown");
      disk.failSyncs(false);
      db.refuses("DELETE FROM accounts WHERE id = 0", "58030");
      assertThat(heard).isEmpty();
    }
    try (Nomt store = disk.open();
        Db db = Db.on(store)) {
      assertThat(db.rows("SELECT id FROM moves")).isEqualTo(db.rows("SELECT id FROM copies"));
      assertThat(db.database().checkIndexes()).isEmpty();
    }
  }
}
