package dev.nomt4j.sql.table;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;

/**
 * The type of a column.
 *
 * @param precision the digits of a DECIMAL, or the greatest length of text (in code points) or of
 *     binary (in bytes); 0 where there is no limit
 * @param scale the digits of a DECIMAL that follow the point
 */
public record ColumnType(Kind kind, int precision, int scale) {
  /** The kinds of value, each with the class that a {@link Row} gives for it. */
  public enum Kind {
    BOOLEAN(Boolean.class),
    TINYINT(Integer.class),
    SMALLINT(Integer.class),
    INTEGER(Integer.class),
    BIGINT(Long.class),
    DECIMAL(BigDecimal.class),
    DOUBLE(Double.class),
    VARCHAR(String.class),
    VARBINARY(byte[].class),
    DATE(LocalDate.class),
    TIME(LocalTime.class),
    TIMESTAMP(LocalDateTime.class),
    TIMESTAMP_WITH_TIMEZONE(Instant.class),
    UUID(java.util.UUID.class);

    private final Class<?> javaClass;

    Kind(Class<?> javaClass) {
      this.javaClass = javaClass;
    }

    /** Returns the class of this kind's values. */
    public Class<?> javaClass() {
      return javaClass;
    }
  }

  /** Returns the type as SQL, such as {@code DECIMAL(10, 2)}. */
  @Override
  public String toString() {
    if (kind == Kind.TIMESTAMP_WITH_TIMEZONE) {
      return "TIMESTAMP WITH TIME ZONE";
    } else if (kind == Kind.DECIMAL) {
      return kind + "(" + precision + ", " + scale + ")";
    }
    return precision == 0 ? kind.toString() : kind + "(" + precision + ")";
  }
}
