package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.write.WriteBatch;
import dev.nomt4j.sql.table.RowChange;
import dev.nomt4j.sql.table.WriteHook;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A batch as a hook sees it. */
final class HookCall implements WriteHook.Batch {
  private final WriteBatch batch;
  private boolean over;

  private HookCall(WriteBatch batch) {
    this.batch = batch;
  }

  static void run(WriteHook hook, WriteBatch batch) {
    HookCall call = new HookCall(batch);
    try {
      hook.beforeWrite(call);
    } catch (SQLException refusal) {
      throw SqlFailure.carrying(refusal);
    } catch (RuntimeException e) {
      throw SqlState.EXTERNAL.failure("a write hook failed: " + e, e);
    } finally {
      call.over = true;
    }
  }

  @Override
  public List<RowChange> changes() {
    return batch.changes();
  }

  @Override
  public List<List<@Nullable Object>> query(String sql, @Nullable Object... parameters)
      throws SQLException {
    try (Reservation memory = batch.context().work().reserve()) {
      ParsedStatement statement = prepare(sql, ParsedStatement::isQuery, "a query");
      List<List<@Nullable Object>> rows = new ArrayList<>();
      statement
          .read(batch.context(), batch.txState(), bind(statement, parameters))
          .iterator()
          .forEachRemaining(
              row -> {
                memory.add(ValueSizes.footprint(row));
                rows.add(Arrays.stream(row).<@Nullable Object>map(Values::exported).toList());
              });
      return rows;
    } catch (RuntimeException e) {
      throw SqlFailure.checked(e);
    }
  }

  @Override
  public long update(String sql, @Nullable Object... parameters) throws SQLException {
    try {
      ParsedStatement statement =
          prepare(sql, ParsedStatement::isWrite, "an INSERT, UPDATE or DELETE");
      return batch.atomically(
          () ->
              statement
                  .write(batch, Collections.singletonList(bind(statement, parameters)))
                  .counts()
                  .get(0));
    } catch (RuntimeException e) {
      throw SqlFailure.checked(e);
    }
  }

  private ParsedStatement prepare(String sql, Predicate<ParsedStatement> allowed, String expected) {
    if (over) {
      throw SqlState.CLOSED.failure("the hook's call is over");
    }
    ParsedStatement statement = new ParsedStatement(sql);
    if (!allowed.test(statement)) {
      throw SqlState.INVALID.failure("expected " + expected);
    }
    return statement;
  }

  private static @Nullable Object[] bind(ParsedStatement statement, @Nullable Object[] parameters) {
    if (parameters.length != statement.parameterCount()) {
      throw SqlState.WRONG_PARAMETERS.failure(
          parameters.length + " values for " + statement.parameterCount() + " parameters");
    }
    return Arrays.stream(parameters).<@Nullable Object>map(Values::of).toArray();
  }
}
