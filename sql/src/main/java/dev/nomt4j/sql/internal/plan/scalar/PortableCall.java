package dev.nomt4j.sql.internal.plan.scalar;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.analyze.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlBasicFunction;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * A call of a function of Calcite's, changed so that it gives the same on every JDK.
 *
 * @param after finishes the result
 */
record PortableCall(RexCall call, UnaryOperator<@Nullable Object> after) {
  /** Gives a value's {@link Spelling}. */
  static final SqlFunction SPELL =
      SqlBasicFunction.create("SPELL", ReturnTypes.VARCHAR_NULLABLE, OperandTypes.ANY);

  /** Gives a value as a {@link Spelt}. */
  static final SqlFunction SPELT =
      SqlBasicFunction.create("SPELT", ReturnTypes.ARG0, OperandTypes.ANY);

  /** Gives a text without the characters that are letters on some JDKs only. */
  static final SqlFunction KNOWN =
      SqlBasicFunction.create("KNOWN", ReturnTypes.ARG0, OperandTypes.ANY);

  static PortableCall of(RexBuilder rex, RexCall call) {
    RelDataTypeFactory types = rex.getTypeFactory();
    RelDataType type = call.getType();
    RelDataType any = types.createTypeWithNullability(types.createSqlType(SqlTypeName.ANY), true);
    String name = call.getOperator().getName();
    if (name.contains("JSON")) {
      JsonText.spellDoublesAlike();
    }
    if (name.equals("JSON_VALUE") && SqlTypeUtil.isCharacter(type)) {
      return new PortableCall(call.clone(any, call.getOperands()), PortableCall::spell);
    } else if (name.equals("JSON_QUERY")
        && type.getComponentType() != null
        && SqlTypeUtil.isCharacter(type.getComponentType())) {
      return new PortableCall(
          call.clone(types.createArrayType(any, -1), call.getOperands()),
          found ->
              found instanceof List<?> list
                  ? list.stream().map(PortableCall::spell).toList()
                  : null);
    }
    boolean ofMoments =
        call.getOperands().stream().anyMatch(operand -> SqlTypeUtil.isTimestamp(operand.getType()));
    List<RexNode> operands = new ArrayList<>();
    for (RexNode operand : call.getOperands()) {
      if (name.matches("JSON_(SET|INSERT)")
          && !operands.isEmpty()
          && !SqlTypeUtil.isCharacter(operand.getType())) {
        operands.add(rex.makeCall(any, SPELT, List.of(operand)));
      } else if (name.equals("SOUNDEX") || name.equals("DIFFERENCE")) {
        operands.add(rex.makeCall(KNOWN, operand));
      } else if (call.getOperator().equals(SqlStdOperatorTable.LAST_DAY) && ofMoments) {
        // Calcite would round a moment before 1970 up to the next day.
        operands.add(
            rex.makeAbstractCast(
                CalciteTypes.like(types, SqlTypeName.DATE, operand.getType()), operand, false));
      } else if (call.getOperator().equals(SqlStdOperatorTable.MINUS_DATE)
          && ofMoments
          && SqlTypeUtil.isDate(operand.getType())) {
        // Calcite would subtract days from milliseconds.
        operands.add(
            rex.makeAbstractCast(
                CalciteTypes.like(types, SqlTypeName.TIMESTAMP, operand.getType()),
                operand,
                false));
      } else {
        operands.add(operand);
      }
    }
    // Calcite leaves a decimal at any scale, but equal values must hash alike.
    return new PortableCall(
        call.clone(type, operands),
        SqlTypeUtil.isDecimal(type) ? CalciteTypes.reader(type) : value -> value);
  }

  static @Nullable Object spell(@Nullable Object value) {
    return value == null ? null : Spelling.of(value);
  }

  /** JSON_SET writes a value as JSON over an old one, but as its text where there was none. */
  record Spelt(Object value) implements JsonSerializable {
    @Override
    public void serialize(JsonGenerator json, SerializerProvider serializers) throws IOException {
      serializers.defaultSerializeValue(value, json);
    }

    @Override
    public void serializeWithType(
        JsonGenerator json, SerializerProvider serializers, TypeSerializer unused)
        throws IOException {
      serialize(json, serializers);
    }

    @Override
    public String toString() {
      return Spelling.of(value);
    }
  }
}
