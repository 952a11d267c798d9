package dev.nomt4j.sql.internal.jdbc;

import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.sql.Types;

/** A parameter has the type of whatever value it is given. */
final class UntypedParameters extends JdbcObject implements ParameterMetaData {
  private final int count;

  UntypedParameters(int count) {
    this.count = count;
  }

  private <T> T forAny(int parameter, T answer) throws SQLException {
    index(parameter, count, "parameter");
    return answer;
  }

  @Override
  public int getParameterCount() {
    return count;
  }

  @Override
  public int isNullable(int parameter) throws SQLException {
    return forAny(parameter, parameterNullableUnknown);
  }

  @Override
  public boolean isSigned(int parameter) throws SQLException {
    return forAny(parameter, true);
  }

  @Override
  public int getPrecision(int parameter) throws SQLException {
    return forAny(parameter, 0);
  }

  @Override
  public int getScale(int parameter) throws SQLException {
    return forAny(parameter, 0);
  }

  @Override
  public int getParameterType(int parameter) throws SQLException {
    return forAny(parameter, Types.OTHER);
  }

  @Override
  public String getParameterTypeName(int parameter) throws SQLException {
    return forAny(parameter, "ANY");
  }

  @Override
  public String getParameterClassName(int parameter) throws SQLException {
    return forAny(parameter, Object.class.getName());
  }

  @Override
  public int getParameterMode(int parameter) throws SQLException {
    return forAny(parameter, parameterModeIn);
  }
}
