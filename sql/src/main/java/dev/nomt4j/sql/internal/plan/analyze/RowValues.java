package dev.nomt4j.sql.internal.plan.analyze;

import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Takes row values apart, so that they are compared field by field. */
public final class RowValues {
  private RowValues() {}

  /**
   * Returns a value's fields, with those of rows within it, or the value itself if it is no row.
   */
  public static List<RexNode> fields(RexBuilder rex, RexNode value) {
    if (!value.getType().isStruct()) {
      return List.of(value);
    }
    List<RexNode> fields = new ArrayList<>();
    for (int i = 0; i < value.getType().getFieldCount(); i++) {
      fields.addAll(fields(rex, field(rex, value, i)));
    }
    return fields;
  }

  public static RexNode field(RexBuilder rex, RexNode row, int index) {
    RelDataType type = row.getType().getFieldList().get(index).getType();
    if (row instanceof RexCall call && call.isA(SqlKind.ROW)) {
      return call.getOperands().get(index);
    } else if (row instanceof RexCall call
        && call.isA(SqlKind.CAST)
        && call.getOperands().get(0).getType().isStruct()) {
      return converted(rex, field(rex, call.getOperands().get(0), index), type);
    }
    return RexUtil.isNullLiteral(row, true)
        ? rex.makeNullLiteral(rex.getTypeFactory().createTypeWithNullability(type, true))
        : rex.makeFieldAccess(row, index);
  }

  private static RexNode converted(RexBuilder rex, RexNode value, RelDataType type) {
    return SqlTypeUtil.equalSansNullability(rex.getTypeFactory(), value.getType(), type)
        ? value
        : rex.makeAbstractCast(
            rex.getTypeFactory().createTypeWithNullability(type, value.getType().isNullable()),
            value,
            false);
  }

  /** Converts a value as far as it must be to compare it with one of another type. */
  public static RexNode comparable(RexBuilder rex, RexNode value, RelDataType other) {
    RelDataType own = value.getType();
    if (own.getSqlTypeName() == SqlTypeName.NULL
        || other.getSqlTypeName() == SqlTypeName.NULL
        || (SqlTypeUtil.isExactNumeric(own) && SqlTypeUtil.isExactNumeric(other))) {
      return value;
    } else if (SqlTypeUtil.isCharacter(own) != SqlTypeUtil.isCharacter(other)) {
      return SqlTypeUtil.isCharacter(own) ? converted(rex, value, other) : value;
    }
    RelDataType common =
        SqlTypeUtil.isTimestamp(other) && SqlTypeUtil.isDate(own)
            ? other
            : SqlTypeUtil.isTimestamp(own) && SqlTypeUtil.isDate(other)
                ? own
                : rex.getTypeFactory().leastRestrictive(List.of(own, other));
    if (common == null) {
      throw SqlState.INVALID.failure(own + " cannot be compared with " + other);
    }
    return converted(rex, value, common);
  }

  /** Returns the comparison of each field of a row with that of another. */
  public static List<RexNode> pairs(
      RexBuilder rex, SqlOperator comparison, RexNode row, RexNode other) {
    List<RexNode> left = fields(rex, row);
    List<RexNode> right = fields(rex, other);
    if (left.size() != right.size()) {
      throw SqlState.INVALID.failure(
          left.size() + " values cannot be compared with " + right.size());
    }
    List<RexNode> pairs = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      pairs.add(
          rex.makeCall(
              comparison,
              comparable(rex, left.get(i), right.get(i).getType()),
              comparable(rex, right.get(i), left.get(i).getType())));
    }
    return pairs;
  }
}
