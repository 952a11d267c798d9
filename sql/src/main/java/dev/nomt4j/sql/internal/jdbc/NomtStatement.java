package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.sql.MeteredStatement;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.engine.OpenRows;
import dev.nomt4j.sql.internal.engine.ParsedStatement;
import dev.nomt4j.sql.internal.query.Rows;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.Cancellation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import dev.nomt4j.sql.internal.write.Modification;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A statement that is given its SQL each time. It has one result at a time. */
class NomtStatement extends StatementSettings implements MeteredStatement {
  final NomtConnection connection;
  private final List<String> batch = new ArrayList<>(0);
  private volatile @Nullable WorkMeter running;
  private volatile boolean closed;
  private @Nullable NomtResultSet result;
  private @Nullable NomtResultSet generatedKeys;
  private long updateCount = -1;
  private long maxWork;

  /** The units of a batch's statements before the running one. */
  private long earlierWork;

  NomtStatement(NomtConnection connection) {
    this.connection = connection;
    this.maxWork = connection.settings().maxWork();
  }

  @Override
  final void checkOpen() throws SQLException {
    connection.checkOpen();
    if (closed) {
      throw SqlState.CLOSED.exception("the statement is closed");
    }
  }

  ParsedStatement parse(String sql) throws SQLException {
    checkOpen();
    forgetWork();
    given(sql, "the SQL");
    ParsedStatement statement = SqlFailure.checking(() -> new ParsedStatement(sql));
    if (statement.parameterCount() > 0) {
      throw SqlState.WRONG_PARAMETERS.exception("a statement with parameters must be prepared");
    }
    return statement;
  }

  private void forgetWork() {
    running = null;
    earlierWork = 0;
  }

  private WorkMeter start() throws SQLException {
    checkOpen();
    dropResult();
    dropGeneratedKeys();
    Cancellation cancellation = new Cancellation(getQueryTimeout());
    WorkMeter work = new WorkMeter(maxWork, connection.settings().maxMemoryBytes(), cancellation);
    running = work;
    earlierWork = 0;
    connection.started(cancellation);
    return work;
  }

  private void dropResult() throws SQLException {
    NomtResultSet last = result;
    result = null;
    updateCount = -1;
    if (last != null) {
      last.close();
    }
  }

  private void dropGeneratedKeys() throws SQLException {
    NomtResultSet last = generatedKeys;
    generatedKeys = null;
    if (last != null) {
      last.close();
    }
  }

  final void closed(NomtResultSet closing) {
    if (closing == result || closing == generatedKeys) {
      closed |= closesOnCompletion() && (result == null || result.isClosed());
    }
  }

  final ResultSet query(ParsedStatement statement, @Nullable Object[] parameters)
      throws SQLException {
    if (!statement.givesRows()) {
      throw SqlState.NOT_A_QUERY.exception("the statement gives no rows");
    }
    WorkMeter work = start();
    result =
        new NomtResultSet(
            connection,
            this,
            connection.call(client -> client.query(statement, parameters, work)),
            getLargeMaxRows());
    return result;
  }

  final List<Long> update(
      ParsedStatement statement, List<@Nullable Object[]> parameterSets, GeneratedKeysRequest keys)
      throws SQLException {
    if (statement.givesRows() && !statement.isWrite()) {
      throw SqlState.IS_A_QUERY.exception("the statement gives rows");
    }
    WorkMeter work = start();
    Modification.Outcome outcome =
        connection.call(
            client -> {
              if (keys != GeneratedKeysRequest.NONE && statement.target() != null) {
                // A wrong request must fail before anything is written.
                keys.positions(client.catalog().table(statement.target()));
              }
              return client.update(statement, parameterSets, work);
            });
    Rows returned = outcome.result();
    if (returned != null) {
      generatedKeys =
          new NomtResultSet(
              connection, this, new OpenRows(returned.columns(), returned.iterator()), 0);
    } else if (keys != GeneratedKeysRequest.NONE) {
      generatedKeys =
          keyResult(
              keys,
              keys == GeneratedKeysRequest.GENERATED ? outcome.inserted() : outcome.written());
    }
    updateCount = outcome.counts().get(0);
    return outcome.counts();
  }

  final boolean run(
      ParsedStatement statement, @Nullable Object[] parameters, GeneratedKeysRequest keys)
      throws SQLException {
    boolean asQuery =
        statement.givesRows() && !(statement.isWrite() && keys != GeneratedKeysRequest.NONE);
    if (asQuery) {
      query(statement, parameters);
    } else {
      update(statement, Collections.singletonList(parameters), keys);
    }
    return asQuery;
  }

  private long update(String sql, GeneratedKeysRequest keys) throws SQLException {
    return update(parse(sql), Collections.singletonList(new Object[0]), keys).get(0);
  }

  static int narrow(long count) {
    return (int) Math.min(count, Integer.MAX_VALUE);
  }

  @Override
  public ResultSet executeQuery(String sql) throws SQLException {
    return query(parse(sql), new Object[0]);
  }

  @Override
  public boolean execute(String sql) throws SQLException {
    return run(parse(sql), new Object[0], GeneratedKeysRequest.NONE);
  }

  @Override
  public int executeUpdate(String sql) throws SQLException {
    return narrow(update(sql, GeneratedKeysRequest.NONE));
  }

  @Override
  public long executeLargeUpdate(String sql) throws SQLException {
    return update(sql, GeneratedKeysRequest.NONE);
  }

  @Override
  public boolean execute(String sql, int returned) throws SQLException {
    return run(parse(sql), new Object[0], GeneratedKeysRequest.of(returned));
  }

  @Override
  public int executeUpdate(String sql, int returned) throws SQLException {
    return narrow(update(sql, GeneratedKeysRequest.of(returned)));
  }

  @Override
  public long executeLargeUpdate(String sql, int returned) throws SQLException {
    return update(sql, GeneratedKeysRequest.of(returned));
  }

  @Override
  public boolean execute(String sql, int[] columns) throws SQLException {
    return run(parse(sql), new Object[0], GeneratedKeysRequest.of(columns));
  }

  @Override
  public int executeUpdate(String sql, int[] columns) throws SQLException {
    return narrow(update(sql, GeneratedKeysRequest.of(columns)));
  }

  @Override
  public long executeLargeUpdate(String sql, int[] columns) throws SQLException {
    return update(sql, GeneratedKeysRequest.of(columns));
  }

  @Override
  public boolean execute(String sql, String[] columns) throws SQLException {
    return run(parse(sql), new Object[0], GeneratedKeysRequest.of(columns));
  }

  @Override
  public int executeUpdate(String sql, String[] columns) throws SQLException {
    return narrow(update(sql, GeneratedKeysRequest.of(columns)));
  }

  @Override
  public long executeLargeUpdate(String sql, String[] columns) throws SQLException {
    return update(sql, GeneratedKeysRequest.of(columns));
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    checkOpen();
    batch.add(given(sql, "the SQL"));
  }

  @Override
  public void clearBatch() throws SQLException {
    checkOpen();
    batch.clear();
  }

  @Override
  public int[] executeBatch() throws SQLException {
    return LongStream.of(executeLargeBatch()).mapToInt(NomtStatement::narrow).toArray();
  }

  /** Runs the statements one by one, up to the first that fails. */
  @Override
  public long[] executeLargeBatch() throws SQLException {
    checkOpen();
    long[] counts = new long[batch.size()];
    int done = 0;
    long units = 0;
    forgetWork();
    try {
      for (; done < counts.length; done++) {
        units += getWork();
        counts[done] = executeLargeUpdate(batch.get(done));
      }
      return counts;
    } catch (SQLException e) {
      throw failedBatch(e, Arrays.copyOf(counts, done));
    } finally {
      earlierWork = units;
      batch.clear();
    }
  }

  static BatchUpdateException failedBatch(SQLException cause, long[] counts) {
    BatchUpdateException failure =
        new BatchUpdateException(cause.getMessage(), cause.getSQLState(), 0, counts, cause);
    failure.setNextException(cause);
    return failure;
  }

  @Override
  public @Nullable ResultSet getResultSet() throws SQLException {
    checkOpen();
    return result;
  }

  @Override
  public int getUpdateCount() throws SQLException {
    return narrow(getLargeUpdateCount());
  }

  @Override
  public long getLargeUpdateCount() throws SQLException {
    checkOpen();
    return updateCount;
  }

  @Override
  public boolean getMoreResults() throws SQLException {
    checkOpen();
    dropResult();
    return false;
  }

  @Override
  public boolean getMoreResults(int current) throws SQLException {
    require(current != KEEP_CURRENT_RESULT, "keeping a result open");
    return getMoreResults();
  }

  @Override
  public ResultSet getGeneratedKeys() throws SQLException {
    checkOpen();
    if (generatedKeys == null || generatedKeys.isClosed()) {
      generatedKeys = keyResult(GeneratedKeysRequest.NONE, List.of());
    }
    return generatedKeys;
  }

  private NomtResultSet keyResult(GeneratedKeysRequest keys, List<Tuple> inserted) {
    return new NomtResultSet(connection, this, keys.pick(inserted), 0);
  }

  @Override
  public void cancel() throws SQLException {
    checkOpen();
    WorkMeter work = running;
    if (work != null) {
      work.cancellation().cancel();
    }
  }

  @Override
  public long getWork() {
    WorkMeter work = running;
    return earlierWork + (work == null ? 0 : work.units());
  }

  @Override
  public long getMaxWork() {
    return maxWork;
  }

  @Override
  public void setMaxWork(long units) throws SQLException {
    checkOpen();
    maxWork = notNegative(units, "a limit on work");
  }

  @Override
  public Connection getConnection() throws SQLException {
    checkOpen();
    return connection;
  }

  @Override
  public boolean isClosed() {
    return closed || connection.isClosed();
  }

  @Override
  public void close() throws SQLException {
    closed = true;
    dropResult();
    dropGeneratedKeys();
  }
}
