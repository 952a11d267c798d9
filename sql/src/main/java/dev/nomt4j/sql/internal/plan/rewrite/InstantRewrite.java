package dev.nomt4j.sql.internal.plan.rewrite;

import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.analyze.Operators;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlKind;

/**
 * Takes a timestamp parameter that meets a timestamp with a time zone as an instant. A JDBC
 * timestamp is both a local time and an instant, and only its surroundings say which is meant.
 */
public final class InstantRewrite extends RexShuttle {
  private final RexBuilder rex;

  private InstantRewrite(RexBuilder rex) {
    this.rex = rex;
  }

  public static RelNode apply(RelNode root) {
    return Rels.rewrite(root, new InstantRewrite(root.getCluster().getRexBuilder()));
  }

  @Override
  public RexNode visitCall(RexCall original) {
    RexCall call = (RexCall) super.visitCall(original);
    if (!isInstant(call) && call.getOperands().stream().noneMatch(InstantRewrite::isInstant)) {
      return call;
    }
    List<RexNode> operands = call.getOperands().stream().map(this::asInstant).toList();
    return operands.equals(call.getOperands()) ? call : call.clone(call.getType(), operands);
  }

  private static boolean isInstant(RexNode node) {
    return ColumnTypes.INSTANT.equals(CalciteTypes.ours(node.getType()));
  }

  private RexNode asInstant(RexNode node) {
    if (!(node instanceof RexCall call)
        || !ColumnTypes.TIMESTAMP.equals(CalciteTypes.ours(call.getType()))) {
      return node;
    } else if (call.isA(Set.of(SqlKind.CASE, SqlKind.CAST, SqlKind.PLUS, SqlKind.MINUS))) {
      // These pass a timestamp on, and in a plan the two types have one form.
      return call.clone(call.getType(), call.getOperands().stream().map(this::asInstant).toList());
    } else if (!call.getOperator().equals(Operators.PARAMETER)) {
      return node;
    }
    List<RexNode> operands = new ArrayList<>(call.getOperands());
    operands.set(1, rex.makeLiteral(ColumnTypes.INSTANT.kind().name()));
    return call.clone(CalciteTypes.of(rex.getTypeFactory(), ColumnTypes.INSTANT, false), operands);
  }
}
