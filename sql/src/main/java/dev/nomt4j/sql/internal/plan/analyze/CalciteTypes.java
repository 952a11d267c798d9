package dev.nomt4j.sql.internal.plan.analyze;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Numbers;
import dev.nomt4j.sql.internal.value.Times;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.Period;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.rel.type.RelRecordType;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Our types among Calcite's, and our values in the forms that its generated code uses. */
public final class CalciteTypes extends JavaTypeFactoryImpl {
  /** The least number of digits after the point in a decimal quotient. */
  private static final int QUOTIENT_SCALE = 16;

  /**
   * Calcite drops digits to keep within its limit, so that must be out of reach. Ours is checked.
   */
  private static final int UNREACHED_DIGITS = 1000;

  /**
   * To Calcite, a timestamp with a time zone is a TIMESTAMP of this precision. The zone is UTC, so
   * every function applies as it is, and where the two types meet the greater precision wins.
   * Calcite's own types with zones lack most casts.
   */
  private static final int ZONED = 77;

  private static final int MILLIS_PRECISION = 3;

  private static final RelDataTypeSystem SYSTEM =
      new RelDataTypeSystemImpl() {
        @Override
        public int getMaxPrecision(SqlTypeName name) {
          return switch (name) {
            case DECIMAL -> UNREACHED_DIGITS;
            case CHAR, VARCHAR, BINARY, VARBINARY -> Integer.MAX_VALUE;
            case TIMESTAMP -> ZONED;
            default -> super.getMaxPrecision(name);
          };
        }

        @Override
        public int getMaxScale(SqlTypeName name) {
          return name == SqlTypeName.DECIMAL ? UNREACHED_DIGITS / 2 : super.getMaxScale(name);
        }

        @Override
        public int getDefaultPrecision(SqlTypeName name) {
          return switch (name) {
            case TIME, TIMESTAMP -> MILLIS_PRECISION;
            case DECIMAL -> ColumnTypes.MAX_DIGITS;
            default -> super.getDefaultPrecision(name);
          };
        }

        @Override
        public boolean shouldConvertRaggedUnionTypesToVarying() {
          return true;
        }

        @Override
        public @Nullable RelDataType deriveDecimalDivideType(
            RelDataTypeFactory types, RelDataType a, RelDataType b) {
          boolean decimal =
              SqlTypeUtil.isExactNumeric(a)
                  && SqlTypeUtil.isExactNumeric(b)
                  && (SqlTypeUtil.isDecimal(a) || SqlTypeUtil.isDecimal(b));
          return decimal
              ? decimal(
                  types, Math.max(a.getScale(), QUOTIENT_SCALE), a.isNullable() || b.isNullable())
              : null;
        }

        @Override
        public RelDataType deriveSumType(RelDataTypeFactory types, RelDataType argument) {
          if (SqlTypeUtil.isDecimal(argument)) {
            return decimal(types, argument.getScale(), argument.isNullable());
          }
          return SqlTypeUtil.isIntType(argument)
              ? like(types, SqlTypeName.BIGINT, argument)
              : argument;
        }

        @Override
        public RelDataType deriveAvgAggType(RelDataTypeFactory types, RelDataType argument) {
          if (SqlTypeUtil.isDecimal(argument)) {
            return decimal(
                types, Math.max(argument.getScale(), QUOTIENT_SCALE), argument.isNullable());
          }
          return SqlTypeUtil.isIntType(argument)
              ? like(types, SqlTypeName.DOUBLE, argument)
              : argument;
        }

        @Override
        public RelDataType deriveCovarType(RelDataTypeFactory types, RelDataType a, RelDataType b) {
          return like(types, SqlTypeName.DOUBLE, a);
        }
      };

  public CalciteTypes() {
    super(SYSTEM);
  }

  public static RelDataType decimal(RelDataTypeFactory types, int scale, boolean nullable) {
    return types.createTypeWithNullability(
        types.createSqlType(SqlTypeName.DECIMAL, ColumnTypes.MAX_DIGITS + scale, scale), nullable);
  }

  public static RelDataType like(
      RelDataTypeFactory types, SqlTypeName name, RelDataType nullability) {
    return types.createTypeWithNullability(types.createSqlType(name), nullability.isNullable());
  }

  @Override
  public Charset getDefaultCharset() {
    return UTF_8;
  }

  /** Calcite pads and cuts text to a declared length, so it is never told one. */
  @Override
  public RelDataType createSqlType(SqlTypeName name, int precision) {
    return switch (name) {
      case CHAR, VARCHAR ->
          super.createSqlType(SqlTypeName.VARCHAR, RelDataType.PRECISION_NOT_SPECIFIED);
      case BINARY, VARBINARY ->
          super.createSqlType(SqlTypeName.VARBINARY, RelDataType.PRECISION_NOT_SPECIFIED);
      case TIMESTAMP ->
          super.createSqlType(
              name, precision == ZONED ? ZONED : Math.min(precision, MILLIS_PRECISION));
      default -> super.createSqlType(name, precision);
    };
  }

  /** Calcite would give a generated class's fields the columns' names. */
  @Override
  public java.lang.reflect.Type getJavaClass(RelDataType type) {
    if (!(type instanceof RelRecordType)) {
      return super.getJavaClass(type);
    }
    RelDataTypeFactory.Builder anonymous = builder();
    type.getFieldList().forEach(field -> anonymous.add("f" + field.getIndex(), field.getType()));
    return super.getJavaClass(anonymous.build());
  }

  /** Gives the types in a text of Calcite's the names that users know. */
  public static String readable(String text) {
    return text.replace("TIMESTAMP(" + ZONED + ")", ColumnTypes.INSTANT.toString());
  }

  public static RelDataType of(RelDataTypeFactory types, ColumnType type, boolean nullable) {
    if (type.equals(ColumnTypes.INSTANT)) {
      return types.createTypeWithNullability(
          types.createSqlType(SqlTypeName.TIMESTAMP, ZONED), nullable);
    }
    SqlTypeName name = SqlTypeName.valueOf(type.kind().name());
    RelDataType plain =
        type.kind() == Kind.DECIMAL
            ? types.createSqlType(name, type.precision(), type.scale())
            : types.createSqlType(name);
    return types.createTypeWithNullability(plain, nullable);
  }

  /** Returns our type for one of Calcite's, or null if we have none. */
  public static @Nullable ColumnType ours(RelDataType type) {
    return switch (type.getSqlTypeName()) {
      case TIMESTAMP -> type.getPrecision() == ZONED ? ColumnTypes.INSTANT : ColumnTypes.TIMESTAMP;
      case BOOLEAN, TINYINT, SMALLINT, INTEGER, BIGINT, DATE, TIME, UUID ->
          ColumnTypes.plain(Kind.valueOf(type.getSqlTypeName().name()));
      case DECIMAL ->
          new ColumnType(Kind.DECIMAL, ColumnTypes.MAX_DIGITS + type.getScale(), type.getScale());
      case DOUBLE, FLOAT, REAL -> ColumnTypes.DOUBLE;
      case CHAR, VARCHAR -> ColumnTypes.TEXT;
      case BINARY, VARBINARY -> ColumnTypes.BINARY;
      default -> null;
    };
  }

  public static @Nullable Object toCalcite(@Nullable Object value, Kind kind) {
    if (value == null) {
      return null;
    }
    return switch (kind) {
      case TINYINT -> ((Number) value).byteValue();
      case SMALLINT -> ((Number) value).shortValue();
      case VARBINARY -> new ByteString((byte[]) value);
      case DATE -> (int) Times.number(value);
      case TIME, TIMESTAMP, TIMESTAMP_WITH_TIMEZONE ->
          TimeNumbers.of(
              kind,
              Times.number(
                  value instanceof OffsetDateTime
                      ? Values.convert(value, ColumnTypes.plain(kind))
                      : value),
              Times.fraction(value));
      default -> value;
    };
  }

  /** Returns the function from Calcite's values of a type to ours. Types that we lack give text. */
  public static UnaryOperator<@Nullable Object> reader(RelDataType type) {
    ColumnType ours = ours(type);
    UnaryOperator<Object> read =
        ours != null ? value -> fromCalcite(value, ours) : foreignReader(type);
    return value -> value == null ? null : read.apply(value);
  }

  private static Object fromCalcite(Object value, ColumnType type) {
    return switch (type.kind()) {
      case TINYINT, SMALLINT, INTEGER ->
          value instanceof Integer ? value : (Object) ((Number) value).intValue();
      case BIGINT -> value instanceof Long ? value : (Object) ((Number) value).longValue();
      case DECIMAL -> Values.cast(value, type);
      case DOUBLE -> Numbers.finite(((Number) value).doubleValue());
      case VARBINARY -> ((ByteString) value).getBytes();
      case DATE, TIME, TIMESTAMP, TIMESTAMP_WITH_TIMEZONE ->
          Values.convert(
              Times.ofNumber(
                  type.kind(),
                  TimeNumbers.millis((Number) value),
                  TimeNumbers.fraction((Number) value)),
              type);
      case VARCHAR -> value.toString();
      case BOOLEAN, UUID -> value;
    };
  }

  private static UnaryOperator<Object> foreignReader(RelDataType type) {
    SqlTypeName name = type.getSqlTypeName();
    if (SqlTypeName.YEAR_INTERVAL_TYPES.contains(name)) {
      return value -> Period.ofMonths(((Number) value).intValue()).normalized().toString();
    } else if (SqlTypeName.DAY_INTERVAL_TYPES.contains(name)) {
      return value -> Duration.ofMillis(((Number) value).longValue()).toString();
    } else if (name == SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE
        || name == SqlTypeName.TIMESTAMP_TZ) {
      return value -> Values.text(fromCalcite(value, ColumnTypes.TIMESTAMP));
    } else if (type.getComponentType() != null) {
      UnaryOperator<@Nullable Object> element = reader(type.getComponentType());
      return value ->
          ((List<?>) value)
              .stream()
                  .map(
                      item ->
                          item == null ? "NULL" : Values.text(requireNonNull(element.apply(item))))
                  .toList()
                  .toString();
    }
    return value -> value instanceof Tuple ? value : Spelling.of(value);
  }
}
