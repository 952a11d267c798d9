package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.sql.internal.value.SqlState;
import java.sql.SQLException;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/** What every JDBC object of ours does alike. */
public abstract class JdbcObject implements Wrapper {
  JdbcObject() {}

  public static <T> T unwrap(Object wrapper, Class<T> type) throws SQLException {
    if (!given(type, "the class").isInstance(wrapper)) {
      throw SqlState.BAD_ARGUMENT.exception("this is not a " + type.getName());
    }
    return type.cast(wrapper);
  }

  static SQLException unsupported(String what) {
    return SqlState.NOT_SUPPORTED.exception(what + " is not supported");
  }

  static void require(boolean supported, String what) throws SQLException {
    if (!supported) {
      throw unsupported(what);
    }
  }

  static <T> T given(@Nullable T argument, String what) throws SQLException {
    if (argument == null) {
      throw SqlState.NULL_ARGUMENT.exception(what + " cannot be null");
    }
    return argument;
  }

  static long notNegative(long value, String what) throws SQLException {
    if (value < 0) {
      throw SqlState.BAD_ARGUMENT.exception(what + " cannot be " + value);
    }
    return value;
  }

  /** Turns a number that counts from 1 into an index. */
  static int index(int number, int count, String what) throws SQLException {
    if (number < 1 || number > count) {
      throw SqlState.BAD_INDEX.exception(
          "there is no " + what + " " + number + ": there are " + count);
    }
    return number - 1;
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return unwrap(this, type);
  }

  @Override
  public boolean isWrapperFor(@Nullable Class<?> type) {
    return type != null && type.isInstance(this);
  }
}
