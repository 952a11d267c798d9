package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Overlay;
import dev.nomt4j.Subscription;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ListenerLockTest {
  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aListenerCanReadWhileAnotherThreadWaitsToCommitAcrossModules() throws Exception {
    try (Nomt store = Nomt.inMemory(Options.defaults());
        Connection writer = SqlDatabase.on(store).connect();
        Connection reader = SqlDatabase.on(store).connect();
        Statement writes = writer.createStatement()) {
      writes.execute("CREATE TABLE t (x INT PRIMARY KEY)");
      writes.execute("CREATE TABLE m (x INT PRIMARY KEY) USING memory");
      writer.setAutoCommit(false);
      writes.execute("INSERT INTO t VALUES (1)");
      writes.execute("INSERT INTO m VALUES (1)");
      FutureTask<Boolean> commit = new FutureTask<>(() -> writes.execute("COMMIT"));
      Thread committer = new Thread(commit);
      CompletableFuture<Integer> rowsSeen = new CompletableFuture<>();
      try (Subscription listening =
          store.addListener(
              head -> {
                if (!rowsSeen.isDone()) {
                  committer.start();
                  while (committer.isAlive() && committer.getState() != Thread.State.WAITING) {
                    Thread.onSpinWait();
                  }
                  rowsSeen.complete(countRows(reader));
                }
              })) {
        store.beginSession().commit();
        commit.get();
      }
      assertThat(rowsSeen.getNow(-1)).isZero();
      assertThat(countRows(reader)).isEqualTo(1);
    }
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aStatementCommitsAfterTheBlocksThatAreQueued() throws Exception {
    try (Nomt store = Nomt.inMemory(Options.defaults());
        Connection connection = SqlDatabase.on(store).connect();
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE t (x INT PRIMARY KEY)");
      long height = store.head().height();
      CompletableFuture<Void> mayCommit = new CompletableFuture<>();
      FutureTask<Boolean> insert =
          new FutureTask<>(() -> statement.execute("INSERT INTO t VALUES (1)"));
      Thread inserter = new Thread(insert);
      store.addListener(head -> mayCommit.join());
      Overlay first = store.beginSession().freezeAsync();
      Overlay second = store.beginSession(first).freezeAsync();
      store
          .commitAsync(first)
          .thenRun(
              () -> {
                inserter.start();
                while (inserter.isAlive() && inserter.getState() != Thread.State.WAITING) {
                  Thread.yield();
                }
              });
      CompletableFuture<Head> queued = store.commitAsync(second);
      mayCommit.complete(null);

      assertThat(queued.get().height()).isEqualTo(height + 2);
      insert.get();
      assertThat(store.head().height()).isEqualTo(height + 3);
    }
  }

  private static int countRows(Connection connection) {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT x FROM m WHERE x = 1")) {
      return rows.next() ? 1 : 0;
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }
}
