package dev.nomt4j.sql.internal.plan.scalar;

import java.util.Objects;
import java.util.function.Supplier;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Conditions, in SQL's three-valued logic, from left to right and no further than needed. */
final class Logic {
  private Logic() {}

  /** Returns null if the call is not one of logic. Compiles the operands only if it is. */
  static @Nullable Scalar of(RexCall call, Supplier<Scalar[]> operands) {
    return switch (call.getKind()) {
      case AND -> untilOneIs(false, operands.get());
      case OR -> untilOneIs(true, operands.get());
      case NOT -> not(operands.get()[0]);
      case CASE -> firstCase(operands.get());
      case COALESCE -> firstValue(operands.get());
      case IS_NULL -> is(null, operands.get()[0]);
      case IS_TRUE -> is(true, operands.get()[0]);
      case IS_FALSE -> is(false, operands.get()[0]);
      case IS_NOT_NULL -> not(is(null, operands.get()[0]));
      case IS_NOT_TRUE -> not(is(true, operands.get()[0]));
      case IS_NOT_FALSE -> not(is(false, operands.get()[0]));
      case IS_NOT_DISTINCT_FROM -> same(operands.get());
      case IS_DISTINCT_FROM -> not(same(operands.get()));
      case EQUALS, NOT_EQUALS, LESS_THAN, LESS_THAN_OR_EQUAL, GREATER_THAN, GREATER_THAN_OR_EQUAL ->
          areAlike(call.getOperands().get(0).getType(), call.getOperands().get(1).getType())
                  && !CollectionFunctions.comparesMultisets(call)
              ? comparison(call.getKind(), operands.get())
              : null;
      default -> null;
    };
  }

  /** Calcite has rules of its own for the few other pairs that it does not first convert. */
  private static boolean areAlike(RelDataType a, RelDataType b) {
    return a.getSqlTypeName() == SqlTypeName.NULL
        || b.getSqlTypeName() == SqlTypeName.NULL
        || (a.getSqlTypeName().getFamily() == b.getSqlTypeName().getFamily()
            && a.getSqlTypeName() != SqlTypeName.ANY
            && a.getSqlTypeName() != SqlTypeName.VARIANT
            && !SqlTypeUtil.isMap(a));
  }

  private static Scalar untilOneIs(Boolean decisive, Scalar[] operands) {
    return (run, row) -> {
      boolean unknown = false;
      for (Scalar operand : operands) {
        Object value = operand.eval(run, row);
        if (decisive.equals(value)) {
          return decisive;
        }
        unknown |= value == null;
      }
      return unknown ? null : !decisive;
    };
  }

  /** As AND, where unknown is as good as false. */
  static Scalar allTrue(Scalar[] conjuncts) {
    return (run, row) -> {
      for (Scalar conjunct : conjuncts) {
        if (!conjunct.isTrue(run, row)) {
          return false;
        }
      }
      return true;
    };
  }

  private static Scalar not(Scalar operand) {
    return (run, row) -> operand.eval(run, row) instanceof Boolean truth ? !truth : null;
  }

  private static Scalar is(@Nullable Boolean wanted, Scalar operand) {
    return (run, row) -> Objects.equals(wanted, operand.eval(run, row));
  }

  /** Takes conditions and results in turn, and last the result of ELSE. */
  private static Scalar firstCase(Scalar[] operands) {
    return (run, row) -> {
      for (int i = 0; i + 1 < operands.length; i += 2) {
        if (operands[i].isTrue(run, row)) {
          return operands[i + 1].eval(run, row);
        }
      }
      return operands[operands.length - 1].eval(run, row);
    };
  }

  private static Scalar firstValue(Scalar[] operands) {
    return (run, row) -> {
      for (Scalar operand : operands) {
        Object value = operand.eval(run, row);
        if (value != null) {
          return value;
        }
      }
      return null;
    };
  }

  private static Scalar same(Scalar[] pair) {
    return (run, row) -> ValueOrder.compare(pair[0].eval(run, row), pair[1].eval(run, row)) == 0;
  }

  private static Scalar comparison(SqlKind operator, Scalar[] pair) {
    Scalar left = pair[0];
    Scalar right = pair[1];
    return (run, row) -> compare(operator, left.eval(run, row), right.eval(run, row));
  }

  /** What is not a number, such as {@code ACOS(2)}, is neither below nor above anything. */
  static @Nullable Boolean compare(SqlKind operator, @Nullable Object a, @Nullable Object b) {
    if (a == null || b == null) {
      return null;
    } else if ((a instanceof Double x && x.isNaN()) || (b instanceof Double y && y.isNaN())) {
      return operator == SqlKind.NOT_EQUALS;
    }
    int order = ValueOrder.compare(a, b);
    return switch (operator) {
      case EQUALS -> order == 0;
      case NOT_EQUALS -> order != 0;
      case LESS_THAN -> order < 0;
      case LESS_THAN_OR_EQUAL -> order <= 0;
      case GREATER_THAN -> order > 0;
      default -> order >= 0;
    };
  }
}
