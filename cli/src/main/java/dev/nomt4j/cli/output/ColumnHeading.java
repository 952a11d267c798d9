package dev.nomt4j.cli.output;

import java.sql.Types;

/** A column of a result: its name, and as much of its type as the formats tell apart. */
public record ColumnHeading(String name, Kind kind) {
  /** How a column's values are aligned and quoted. */
  public enum Kind {
    TEXT,
    BOOLEAN,
    NUMBER,
    /** A number that JSON carries as a string, since its readers would round it. */
    DECIMAL
  }

  /** Returns the heading of a column whose type is one of {@link Types}. */
  public static ColumnHeading of(String name, int jdbcType) {
    return new ColumnHeading(
        name,
        switch (jdbcType) {
          case Types.BOOLEAN -> Kind.BOOLEAN;
          case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT -> Kind.NUMBER;
          case Types.REAL, Types.FLOAT, Types.DOUBLE -> Kind.NUMBER;
          case Types.DECIMAL, Types.NUMERIC -> Kind.DECIMAL;
          default -> Kind.TEXT;
        });
  }
}
