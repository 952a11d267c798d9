package dev.nomt4j.sql.internal.value;

import dev.nomt4j.CommitOutcomeUnknownException;
import dev.nomt4j.StaleOverlayException;
import dev.nomt4j.allocator.StoreException;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An SQL error on its way out through iterators and generated code, which must be unchecked. */
public final class SqlFailure extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final String UNEXPLAINED = "the driver failed; the exception's cause says where";

  private final SqlState state;
  private final String reason;
  private int line;
  private int column;

  SqlFailure(SqlState state, String reason, @Nullable Throwable cause) {
    super(cause);
    this.state = state;
    this.reason = reason;
  }

  /** Carries an exception of a user's, which comes out again as it is. */
  public static SqlFailure carrying(SQLException refusal) {
    return new SqlFailure(SqlState.EXTERNAL, String.valueOf(refusal.getMessage()), refusal);
  }

  /** Gives the failure a place in the statement, unless it has one. Both count from 1. */
  public SqlFailure at(int line, int column) {
    if (this.line == 0) {
      this.line = line;
      this.column = column;
    }
    return this;
  }

  public SqlState state() {
    return state;
  }

  public String reason() {
    return reason;
  }

  /** Returns the line, or 0 if the failure has no place. */
  public int line() {
    return line;
  }

  public int column() {
    return column;
  }

  @Override
  public String getMessage() {
    return line == 0 ? reason : "line " + line + ", column " + column + ": " + reason;
  }

  /** Returns what a caller should see of any exception from beneath the driver. */
  public static SQLException checked(RuntimeException thrown) {
    if (thrown instanceof SqlFailure failure) {
      return failure.getCause() instanceof SQLException refusal
          ? refusal
          : failure.state.exception(failure.getMessage(), failure);
    }
    SqlState state = SqlState.STORE;
    if (thrown instanceof CommitOutcomeUnknownException) {
      state = SqlState.OUTCOME_UNKNOWN;
    } else if (thrown instanceof StaleOverlayException) {
      state = SqlState.CONFLICT;
    } else if (thrown instanceof IllegalStateException) {
      state = SqlState.CLOSED;
    } else if (thrown instanceof IllegalArgumentException) {
      state = SqlState.BAD_DATA;
    } else if (thrown instanceof DateTimeException) {
      return SqlState.DATETIME_OVERFLOW.exception("a date or time is out of range", thrown);
    } else if (!(thrown instanceof StoreException)) {
      return SqlState.INTERNAL.exception(UNEXPLAINED, thrown);
    }
    return state.exception(Objects.requireNonNullElse(thrown.getMessage(), UNEXPLAINED), thrown);
  }

  /** Runs an action on behalf of a caller. */
  public static <T> T checking(Supplier<T> action) throws SQLException {
    try {
      return action.get();
    } catch (RuntimeException e) {
      throw checked(e);
    }
  }
}
