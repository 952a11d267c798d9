package dev.nomt4j.cli.input.table;

import java.sql.Types;
import java.util.UUID;

/**
 * What a file's reader needs to know of a table's column.
 *
 * @param scale the digits after the point that an {@link Kind#EXACT} column keeps
 * @param required whether a file must have the column, since nothing else can fill it
 */
public record TargetColumn(String name, Kind kind, int scale, boolean nullable, boolean required) {
  /** The types, as far as their spellings differ. */
  public enum Kind {
    TEXT,
    BINARY,
    BOOLEAN,
    EXACT,
    FLOATING,
    DATE,
    TIME,
    TIMESTAMP,
    INSTANT,
    UUID;

    /** Returns the kind of one of {@link Types}. */
    public static Kind of(int jdbcType) {
      return switch (jdbcType) {
        case Types.BOOLEAN -> BOOLEAN;
        case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT, Types.DECIMAL -> EXACT;
        case Types.DOUBLE -> FLOATING;
        case Types.VARBINARY -> BINARY;
        case Types.DATE -> DATE;
        case Types.TIME -> TIME;
        case Types.TIMESTAMP -> TIMESTAMP;
        case Types.TIMESTAMP_WITH_TIMEZONE -> INSTANT;
        case Types.OTHER -> UUID;
        default -> TEXT;
      };
    }
  }
}
