package dev.nomt4j.sql.internal.plan.rewrite;

import dev.nomt4j.sql.internal.plan.analyze.QueryFeatures;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.plan.analyze.Subquery;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Turns a condition {@code x IN (subquery)}, where the subquery uses no outer row, into a join with
 * its distinct rows. Those can then drive lookups by key. Both sides are already in the form that
 * is compared, so no row finds two partners.
 */
public final class SemiJoinRewrite {
  /** More would only make the choice of an order slow. */
  private static final int MAX_JOINS = 32;

  private SemiJoinRewrite() {}

  public static RelNode apply(RelNode root) {
    return Rels.bottomUp(markOnClauses(root), SemiJoinRewrite::node);
  }

  private static RelNode node(RelNode rel) {
    if (rel instanceof Filter filter && hasJoinable(filter.getCondition())) {
      return joined(filter.getInput(), filter.getCondition());
    } else if (rel instanceof LogicalJoin join
        && join.getJoinType() == JoinRelType.INNER
        && hasJoinable(join.getCondition())) {
      return joined(join(join.getLeft(), join.getRight(), List.of()), join.getCondition());
    }
    return rel;
  }

  /**
   * Puts IS TRUE around each comparison with a subquery in an inner join's ON, so that it is no
   * plain one to the choice of an order of joins.
   */
  private static RelNode markOnClauses(RelNode root) {
    RexBuilder rex = root.getCluster().getRexBuilder();
    return Rels.bottomUp(
        root,
        rel ->
            rel instanceof LogicalJoin join
                    && join.getJoinType() == JoinRelType.INNER
                    && Subquery.isIn(join.getCondition())
                ? join(
                    join.getLeft(),
                    join.getRight(),
                    RelOptUtil.conjunctions(join.getCondition()).stream()
                        .map(
                            conjunct ->
                                conjunct.isA(SqlKind.BINARY_COMPARISON)
                                        && Subquery.isIn(conjunct)
                                        && QueryFeatures.isRepeatable(conjunct)
                                    ? rex.makeCall(SqlStdOperatorTable.IS_TRUE, conjunct)
                                    : conjunct)
                        .toList())
                : rel);
  }

  private static boolean hasJoinable(RexNode condition) {
    return RelOptUtil.conjunctions(condition).stream()
        .anyMatch(conjunct -> joinable(conjunct) != null);
  }

  private static @Nullable Subquery joinable(RexNode conjunct) {
    Subquery query = Subquery.of(conjunct);
    return query != null
            && query.use == Subquery.Use.SOME
            && query.comparison == SqlKind.EQUALS
            && ((RexCall) conjunct).getOperands().size() == query.compared()
            && QueryFeatures.isRepeatable(((RexCall) conjunct).getOperands())
        ? query
        : null;
  }

  private static RelNode joined(RelNode input, RexNode condition) {
    RexBuilder rex = input.getCluster().getRexBuilder();
    RelNode rel = input;
    List<RexNode> others = new ArrayList<>();
    int joins = 0;
    for (RexNode conjunct : RelOptUtil.conjunctions(condition)) {
      Subquery query = joinable(conjunct);
      if (query == null || ++joins > MAX_JOINS) {
        others.add(conjunct);
        continue;
      }
      RelNode distinct =
          LogicalAggregate.create(
              query.rel, List.of(), ImmutableBitSet.range(query.compared()), null, List.of());
      List<RexNode> keys = RexUtil.shift(Rels.fields(distinct), rel.getRowType().getFieldCount());
      List<RexNode> equalities = new ArrayList<>();
      for (RexNode value : ((RexCall) conjunct).getOperands()) {
        equalities.add(
            rex.makeCall(SqlStdOperatorTable.EQUALS, value, keys.get(equalities.size())));
      }
      rel = join(rel, distinct, equalities);
    }
    return Rels.project(Rels.filter(rel, others), Rels.fields(input), input.getRowType());
  }

  private static RelNode join(RelNode left, RelNode right, List<RexNode> conjuncts) {
    return LogicalJoin.create(
        left,
        right,
        List.of(),
        RexUtil.composeConjunction(left.getCluster().getRexBuilder(), conjuncts),
        Set.of(),
        JoinRelType.INNER);
  }
}
