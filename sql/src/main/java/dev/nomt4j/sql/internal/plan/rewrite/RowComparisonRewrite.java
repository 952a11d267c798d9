package dev.nomt4j.sql.internal.plan.rewrite;

import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.plan.analyze.RowValues;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/**
 * Writes out comparisons of row values field by field, so that NULLs, collations and keys apply.
 */
public final class RowComparisonRewrite extends RexShuttle {
  private final RexBuilder rex;

  private RowComparisonRewrite(RexBuilder rex) {
    this.rex = rex;
  }

  public static RelNode apply(RelNode root) {
    return Rels.rewrite(root, new RowComparisonRewrite(root.getCluster().getRexBuilder()));
  }

  @Override
  public RexNode visitCall(RexCall original) {
    RexCall call = (RexCall) super.visitCall(original);
    if (call.isA(SqlKind.AND) || call.isA(SqlKind.OR)) {
      // Calcite wants no AND directly within another, and no OR.
      return call.equals(original) ? original : RexUtil.flatten(rex, call);
    } else if (call.getOperands().stream().noneMatch(operand -> operand.getType().isStruct())) {
      return call;
    }
    RexNode expanded =
        switch (call.getKind()) {
          case EQUALS -> all(SqlStdOperatorTable.AND, pairs(call, call.getOperator()));
          case NOT_EQUALS -> all(SqlStdOperatorTable.OR, pairs(call, call.getOperator()));
          case LESS_THAN, LESS_THAN_OR_EQUAL -> ordered(call, SqlStdOperatorTable.LESS_THAN);
          case GREATER_THAN, GREATER_THAN_OR_EQUAL ->
              ordered(call, SqlStdOperatorTable.GREATER_THAN);
          default -> call;
        };
    return expanded instanceof RexCall result
        ? result.clone(call.getType(), result.getOperands())
        : expanded;
  }

  private RexNode all(SqlOperator connective, List<RexNode> conditions) {
    return conditions.size() == 1 ? conditions.get(0) : rex.makeCall(connective, conditions);
  }

  private List<RexNode> pairs(RexCall call, SqlOperator comparison) {
    return RowValues.pairs(rex, comparison, call.getOperands().get(0), call.getOperands().get(1));
  }

  /** {@code (a, b) <= (x, y)} is {@code a < x OR (a = x AND b <= y)}. */
  private RexNode ordered(RexCall call, SqlOperator strict) {
    List<RexNode> before = pairs(call, strict);
    List<RexNode> equal = pairs(call, SqlStdOperatorTable.EQUALS);
    RexNode rest = pairs(call, call.getOperator()).get(before.size() - 1);
    for (int i = before.size() - 2; i >= 0; i--) {
      rest =
          rex.makeCall(
              SqlStdOperatorTable.OR,
              before.get(i),
              rex.makeCall(SqlStdOperatorTable.AND, equal.get(i), rest));
    }
    return rest;
  }

  @Override
  public RexNode visitFieldAccess(RexFieldAccess access) {
    RexNode row = access.getReferenceExpr().accept(this);
    return row instanceof RexCall
        ? rex.ensureType(
            access.getType(), RowValues.field(rex, row, access.getField().getIndex()), false)
        : access;
  }
}
