package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a type, under any of its usual names. */
public final class TypeNames {
  private static final Map<String, Kind> KINDS = new HashMap<>();

  static {
    alias(Kind.BOOLEAN, "BOOL");
    alias(Kind.TINYINT);
    alias(Kind.SMALLINT, "INT2");
    alias(Kind.INTEGER, "INT", "INT4", "MEDIUMINT");
    alias(Kind.BIGINT, "INT8");
    alias(Kind.DECIMAL, "DEC", "NUMERIC");
    alias(Kind.DOUBLE, "FLOAT", "FLOAT4", "FLOAT8", "REAL");
    alias(Kind.VARCHAR, "TEXT", "CHAR", "CHARACTER", "NCHAR", "NVARCHAR", "CLOB", "STRING");
    alias(Kind.VARBINARY, "BINARY", "BLOB", "BYTEA");
    alias(Kind.DATE);
    alias(Kind.TIME);
    alias(Kind.TIMESTAMP, "DATETIME");
    alias(Kind.UUID);
    KINDS.put("TIMESTAMPTZ", Kind.TIMESTAMP_WITH_TIMEZONE);
  }

  private static final Set<String> LACKING =
      Set.of(
          "JSON",
          "JSONB",
          "XML",
          "TIMETZ",
          "MONEY",
          "BIT",
          "VARBIT",
          "INET",
          "CIDR",
          "MACADDR",
          "TSVECTOR",
          "OID",
          "ENUM",
          "POINT");

  private TypeNames() {}

  /** Refuses a type of PostgreSQL's that is next, and that we lack. */
  public static void refuseLacking(Tokens in) {
    in.refuseAny("the type ", LACKING);
  }

  /** Takes a type that a column can have. */
  static ColumnType ofColumn(Tokens in) {
    refuseLacking(in);
    in.refuse("an INTERVAL column", "INTERVAL");
    ColumnType type = read(in);
    if (type == null) {
      throw in.expected("a type");
    }
    in.refuse("TIME WITH TIME ZONE", "WITH", "TIME", "ZONE");
    in.refuse("an array column", "ARRAY");
    in.refuse("an array column", "[");
    return type;
  }

  private static void alias(Kind kind, String... names) {
    KINDS.put(kind.name(), kind);
    for (String name : names) {
      KINDS.put(name, kind);
    }
  }

  /** Takes a type, or nothing if no type of ours is next. */
  public static @Nullable ColumnType read(Tokens in) {
    Token name = in.peek();
    Kind kind = name.type() == Token.Type.WORD ? KINDS.get(Names.upperAscii(name.text())) : null;
    if (kind == null) {
      return null;
    }
    in.next();
    in.accept(kind == Kind.DOUBLE ? "PRECISION" : "VARYING");
    List<Long> sizes = in.peek().is("(") ? in.parenthesized(in::integer) : List.of();
    if (!in.accept("WITHOUT", "TIME", "ZONE")
        && kind == Kind.TIMESTAMP
        && in.accept("WITH", "TIME", "ZONE")) {
      kind = Kind.TIMESTAMP_WITH_TIMEZONE;
    }
    long precision = sizes.isEmpty() ? 0 : sizes.get(0);
    if (kind == Kind.DECIMAL) {
      precision = sizes.isEmpty() ? ColumnTypes.MAX_DIGITS : precision;
      long scale = sizes.size() < 2 ? 0 : sizes.get(1);
      if (sizes.size() > 2
          || precision < 1
          || precision > ColumnTypes.MAX_DIGITS
          || scale < 0
          || scale > precision) {
        throw name.failure(
            SqlState.INVALID,
            "DECIMAL has 1 to "
                + ColumnTypes.MAX_DIGITS
                + " digits, and no more than those after the point");
      }
      return new ColumnType(kind, (int) precision, (int) scale);
    }
    boolean sized = kind == Kind.VARCHAR || kind == Kind.VARBINARY;
    if (sizes.size() > 1
        || (sized && !sizes.isEmpty() && (precision < 1 || precision > Integer.MAX_VALUE))) {
      throw name.failure(SqlState.INVALID, name.text() + " takes one positive length");
    }
    return new ColumnType(kind, sized ? (int) precision : 0, 0);
  }
}
