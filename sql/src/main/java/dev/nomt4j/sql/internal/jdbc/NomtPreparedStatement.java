package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.sql.internal.engine.ParsedStatement;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A prepared statement. Its batch is one statement: checked together, and applied whole or not at
 * all.
 */
final class NomtPreparedStatement extends ParameterSetters {
  private static final Object UNSET = new Object();

  private final ParsedStatement statement;
  private final GeneratedKeysRequest keys;
  private final @Nullable Object[] parameters;
  private List<@Nullable Object[]> batch = new ArrayList<>();

  NomtPreparedStatement(
      NomtConnection connection, ParsedStatement statement, GeneratedKeysRequest keys) {
    super(connection);
    this.statement = statement;
    this.keys = keys;
    this.parameters = new Object[statement.parameterCount()];
    Arrays.fill(parameters, UNSET);
  }

  @Override
  ParsedStatement parse(String sql) throws SQLException {
    throw unsupported("giving SQL to a prepared statement");
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    parse(sql);
  }

  @Override
  void bind(int index, Supplier<@Nullable Object> value) throws SQLException {
    checkOpen();
    try {
      parameters[index(index, parameters.length, "parameter")] = value.get();
    } catch (SqlFailure | DateTimeException e) {
      throw SqlFailure.checked(e);
    }
  }

  @Override
  public void clearParameters() throws SQLException {
    checkOpen();
    Arrays.fill(parameters, UNSET);
  }

  private @Nullable Object[] bound() throws SQLException {
    checkOpen();
    for (int i = 0; i < parameters.length; i++) {
      if (parameters[i] == UNSET) {
        throw SqlState.WRONG_PARAMETERS.exception("parameter " + (i + 1) + " has no value");
      }
    }
    return parameters.clone();
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    return query(statement, bound());
  }

  @Override
  public int executeUpdate() throws SQLException {
    return narrow(executeLargeUpdate());
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    return update(statement, Collections.singletonList(bound()), keys).get(0);
  }

  @Override
  public boolean execute() throws SQLException {
    return run(statement, bound(), keys);
  }

  @Override
  public void addBatch() throws SQLException {
    require(statement.isWrite(), "a batch of anything but INSERT, UPDATE or DELETE");
    batch.add(bound());
  }

  @Override
  public void clearBatch() throws SQLException {
    checkOpen();
    batch = new ArrayList<>();
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    checkOpen();
    List<@Nullable Object[]> parameterSets = batch;
    clearBatch();
    try {
      return parameterSets.isEmpty()
          ? new long[0]
          : update(statement, parameterSets, keys).stream().mapToLong(count -> count).toArray();
    } catch (SQLException e) {
      throw failedBatch(e, new long[0]);
    }
  }

  /** A parameter that has no value yet is taken to be NULL. */
  @Override
  public @Nullable ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    @Nullable Object[] known =
        Arrays.stream(parameters)
            .<@Nullable Object>map(value -> value == UNSET ? null : value)
            .toArray();
    return statement.givesRows()
        ? new ColumnMetaData(connection.call(client -> client.describe(statement, known)))
        : null;
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    checkOpen();
    return new UntypedParameters(parameters.length);
  }
}
