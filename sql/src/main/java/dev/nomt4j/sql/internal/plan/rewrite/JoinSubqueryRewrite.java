package dev.nomt4j.sql.internal.plan.rewrite;

import com.google.common.collect.ImmutableSet;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;

/**
 * Calcite handles one correlated subquery in an ON clause, and misnumbers the fields of any other
 * beside it or inside it. An inner join's condition can be a filter instead; an outer join's is
 * refused.
 */
public final class JoinSubqueryRewrite extends RexShuttle {
  private int subqueries;

  private JoinSubqueryRewrite() {}

  public static RelNode prepare(RelNode root) {
    return new JoinSubqueryRewrite().visit(root);
  }

  private RelNode visit(RelNode original) {
    RelNode withInputs = Rels.withInputs(original, this::visit);
    int before = subqueries;
    RelNode rel = withInputs.accept(this);
    if (!(rel instanceof LogicalJoin join) || join.getVariablesSet().isEmpty()) {
      return rel;
    } else if (join.getJoinType() == JoinRelType.INNER) {
      RexNode always = join.getCluster().getRexBuilder().makeLiteral(true);
      return LogicalFilter.create(
          LogicalJoin.create(
              join.getLeft(), join.getRight(), List.of(), always, Set.of(), JoinRelType.INNER),
          join.getCondition(),
          ImmutableSet.copyOf(join.getVariablesSet()));
    } else if (subqueries - before > 1) {
      throw SqlState.NOT_SUPPORTED.failure(
          "an outer join's ON cannot have a correlated subquery and another");
    }
    return rel;
  }

  @Override
  public RexNode visitSubQuery(RexSubQuery query) {
    subqueries++;
    return ((RexSubQuery) super.visitSubQuery(query)).clone(visit(query.rel));
  }
}
