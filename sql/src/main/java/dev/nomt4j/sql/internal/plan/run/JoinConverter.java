package dev.nomt4j.sql.internal.plan.run;

import dev.nomt4j.sql.internal.plan.analyze.Operators;
import dev.nomt4j.sql.internal.plan.analyze.QueryFeatures;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.plan.analyze.Subquery;
import dev.nomt4j.sql.internal.plan.operator.HashJoin;
import dev.nomt4j.sql.internal.plan.operator.JoinShape;
import dev.nomt4j.sql.internal.plan.operator.Operator;
import dev.nomt4j.sql.internal.plan.operator.RowOrder;
import dev.nomt4j.sql.internal.plan.scalar.ScalarCompiler;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AsofJoin;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;

/** Sorts a join's conditions into the keys of a hash table and the rest. */
final class JoinConverter {
  private final Join join;
  private final ScalarCompiler scalars;
  private final RexBuilder rex;
  private final int leftWidth;

  JoinConverter(Join join, ScalarCompiler scalars) {
    this.join = join;
    this.scalars = scalars;
    this.rex = join.getCluster().getRexBuilder();
    this.leftWidth = join.getLeft().getRowType().getFieldCount();
  }

  static JoinShape shape(JoinRelType type, RelNode join) {
    return new JoinShape(
        type,
        join.getInput(0).getRowType().getFieldCount(),
        join.getInput(1).getRowType().getFieldCount());
  }

  Operator convert(Operator left, Operator right) {
    List<HashJoin.Key> keys = new ArrayList<>();
    List<RexNode> others = new ArrayList<>();
    List<RexNode> rightKeys = new ArrayList<>();
    for (RexNode conjunct : RelOptUtil.conjunctions(join.getCondition())) {
      List<RexNode> sides = sidesOfEquality(conjunct);
      if (sides.isEmpty()) {
        others.add(conjunct);
      } else {
        rightKeys.add(sides.get(1));
        keys.add(
            new HashJoin.Key(
                scalars.compile(sides.get(0)),
                scalars.compile(RexUtil.shift(sides.get(1), -leftWidth)),
                conjunct.isA(SqlKind.IS_NOT_DISTINCT_FROM)));
      }
    }
    JoinRelType type = join.getJoinType();
    RowOrder closest = RowOrder.NONE;
    if (join instanceof AsofJoin asof) {
      type = type == JoinRelType.LEFT_ASOF ? JoinRelType.LEFT : JoinRelType.INNER;
      others.add(asof.getMatchCondition());
      closest = closest((RexCall) asof.getMatchCondition());
    }
    return new HashJoin(
        shape(type, join),
        left,
        right,
        isConstant(join.getRight(), rightKeys),
        keys,
        scalars.condition(RexUtil.composeConjunction(rex, others)),
        closest);
  }

  /**
   * Returns an equality's operands, left side first and of one type, or nothing if it is no key.
   */
  private List<RexNode> sidesOfEquality(RexNode conjunct) {
    if (!(conjunct instanceof RexCall call)
        || !(call.isA(SqlKind.EQUALS) || call.isA(SqlKind.IS_NOT_DISTINCT_FROM))
        || !QueryFeatures.isRepeatable(call)) {
      return List.of();
    }
    List<RexNode> sides = new ArrayList<>(call.getOperands());
    if (!readsOnly(sides.get(0), true)) {
      Collections.reverse(sides);
    }
    RelDataType common = rex.getTypeFactory().leastRestrictive(RexUtil.types(sides));
    // Rows with a NULL in them are neither equal nor unequal, which a hash table cannot say.
    if (!readsOnly(sides.get(0), true)
        || !readsOnly(sides.get(1), false)
        || common == null
        || (common.isStruct() && call.isA(SqlKind.EQUALS))) {
      return List.of();
    }
    return sides.stream().map(side -> Rels.converted(rex, side, common)).toList();
  }

  private boolean readsOnly(RexNode expression, boolean leftSide) {
    ImmutableBitSet fields = RelOptUtil.InputFinder.bits(expression);
    return !fields.isEmpty()
        && (leftSide ? fields.length() <= leftWidth : fields.nextSetBit(0) >= leftWidth);
  }

  /** The closest match is the greatest of the lesser ones, or the least of the greater ones. */
  private RowOrder closest(RexCall match) {
    boolean rightIsSecond = readsOnly(match.getOperands().get(0), true);
    if (!(match.getOperands().get(rightIsSecond ? 1 : 0) instanceof RexInputRef field)) {
      throw SqlState.NOT_SUPPORTED.failure("a MATCH_CONDITION must compare two plain columns");
    }
    boolean firstIsGreater =
        match.isA(SqlKind.GREATER_THAN) || match.isA(SqlKind.GREATER_THAN_OR_EQUAL);
    return new RowOrder(
        List.of(new RowOrder.Key(field.getIndex(), firstIsGreater == rightIsSecond, true)));
  }

  /** Returns whether a side and its keys depend on no outer row, and on no round of a recursion. */
  private static boolean isConstant(RelNode side, List<RexNode> keys) {
    Set<CorrelationId> inner = new HashSet<>();
    boolean[] varies = {QueryFeatures.readsOuterWorkingTable(side)};
    RexShuttle finder =
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            Subquery query = Subquery.of(call);
            varies[0] |=
                call.getOperator().equals(Operators.OUTER)
                    || (query != null && QueryFeatures.readsOuterWorkingTable(query.rel));
            return super.visitCall(call);
          }

          @Override
          public RexNode visitCorrelVariable(RexCorrelVariable row) {
            varies[0] |= !inner.contains(row.id);
            return row;
          }
        };
    keys.forEach(key -> key.accept(finder));
    for (Deque<RelNode> waiting = new ArrayDeque<>(List.of(side)); !waiting.isEmpty(); ) {
      RelNode rel = waiting.pop();
      if (rel instanceof Correlate correlate) {
        inner.add(correlate.getCorrelationId());
      }
      rel.accept(finder);
      waiting.addAll(rel.getInputs());
    }
    return !varies[0];
  }
}
