package dev.nomt4j.cli.sql;

import static java.util.stream.Collectors.joining;

import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.state.DuplicatePolicy;
import dev.nomt4j.cli.input.table.TableFile.Values;
import dev.nomt4j.cli.input.table.TargetColumn;
import dev.nomt4j.sql.internal.parse.Script;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Inserts a file's rows in batches, within the caller's transaction, and blames a failure on its
 * line.
 */
final class TableLoad {
  private static final int BATCH_ROWS = 10_000;
  private static final String UNIQUE_VIOLATION = "23505";

  private final Connection connection;
  private final TableShape table;
  private final InputFile file;
  private final @Nullable DuplicatePolicy duplicates;

  /** Takes no policy on duplicates from a command that has no option for it. */
  TableLoad(
      Connection connection,
      TableShape table,
      InputFile file,
      @Nullable DuplicatePolicy duplicates) {
    this.connection = connection;
    this.table = table;
    this.file = file;
    this.duplicates = duplicates;
  }

  void run(List<TargetColumn> columns, Supplier<@Nullable Values> rows) throws SQLException {
    // Foreign keys are checked a batch at a time, and rows may come in any order.
    int batchRows = table.refersToItself() ? Integer.MAX_VALUE : BATCH_ROWS;
    try (PreparedStatement insert = connection.prepareStatement(sql(columns))) {
      List<Values> batch = new ArrayList<>();
      for (Values row = rows.get(); row != null; row = rows.get()) {
        batch.add(row);
        if (batch.size() == batchRows) {
          insert(insert, batch);
          batch.clear();
        }
      }
      insert(insert, batch);
    }
  }

  private String sql(List<TargetColumn> columns) {
    List<String> names = columns.stream().map(column -> Script.quote(column.name())).toList();
    String insert =
        "INSERT INTO %s (%s) VALUES (%s)"
            .formatted(
                table.sqlName(),
                String.join(", ", names),
                String.join(", ", Collections.nCopies(names.size(), "?")));
    if (duplicates == null || duplicates == DuplicatePolicy.ERROR || table.primaryKey().isEmpty()) {
      return insert;
    }
    String key =
        table.primaryKey().stream()
            .map(column -> Script.quote(column.name()))
            .collect(joining(", "));
    String action =
        duplicates == DuplicatePolicy.FIRST
            ? "NOTHING"
            : "UPDATE SET "
                + names.stream().map(name -> name + " = excluded." + name).collect(joining(", "));
    return insert + " ON CONFLICT (" + key + ") DO " + action;
  }

  private void insert(PreparedStatement insert, List<Values> batch) throws SQLException {
    SQLException failure = attempt(insert, batch, true);
    if (failure == null) {
      return;
    }
    // The row to blame ends the shortest part of the batch that fails in the same way.
    int low = 0;
    int high = batch.size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      SQLException again = attempt(insert, batch.subList(0, middle + 1), false);
      if (again != null && Objects.equals(again.getMessage(), failure.getMessage())) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    boolean repeated =
        duplicates == DuplicatePolicy.ERROR && UNIQUE_VIOLATION.equals(failure.getSQLState());
    throw file.error(
        batch.get(low).line(),
        failure.getMessage() + (repeated ? ": " + DuplicatePolicy.REMEDY : ""));
  }

  /** Returns what is wrong with the rows, if anything. They stay only if they are to be kept. */
  private @Nullable SQLException attempt(PreparedStatement insert, List<Values> rows, boolean keep)
      throws SQLException {
    Savepoint before = connection.setSavepoint();
    SQLException failure = null;
    try {
      for (Values row : rows) {
        for (int i = 0; i < row.values().size(); i++) {
          insert.setObject(i + 1, row.values().get(i));
        }
        insert.addBatch();
      }
      insert.executeBatch();
    } catch (SQLException e) {
      if (!isAboutData(e)) {
        throw e;
      }
      insert.clearBatch();
      failure = e;
    }
    if (failure != null || !keep) {
      connection.rollback(before);
    }
    connection.releaseSavepoint(before);
    return failure;
  }

  /** The classes of SQLSTATE for a bad value, a broken constraint, and a limit. */
  private static boolean isAboutData(SQLException e) {
    return String.valueOf(e.getSQLState()).matches("(22|23|54).*");
  }
}
