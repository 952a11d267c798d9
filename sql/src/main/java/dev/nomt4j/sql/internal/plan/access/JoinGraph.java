package dev.nomt4j.sql.internal.plan.access;

import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.plan.analyze.QueryFeatures;
import dev.nomt4j.sql.internal.plan.analyze.QuerySchema;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AsofJoin;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * A tree of inner joins, filters and projections, flattened. Fields are numbered through all of the
 * sources, in order.
 */
final class JoinGraph {
  final List<Source> sources = new ArrayList<>();
  final List<RexNode> conjuncts = new ArrayList<>();
  final List<RexNode> outputs;
  final RelDataType rowType;
  private int width;

  /** A node that is read as a whole, with the numbers of its fields. */
  record Source(RelNode rel, ImmutableBitSet fields) {
    /** Returns the table, if this is a scan of a stored one. */
    @Nullable TableDef table() {
      QuerySchema.Leaf leaf = QuerySchema.Leaf.of(rel);
      return leaf == null ? null : leaf.table;
    }
  }

  JoinGraph(RelNode root) {
    this.outputs = flatten(root, false);
    this.rowType = root.getRowType();
  }

  static boolean canFlatten(RelNode rel) {
    return rel instanceof Filter
        || rel instanceof TableScan
        || (rel instanceof Join join
            && !(join instanceof AsofJoin)
            && join.getJoinType() == JoinRelType.INNER)
        || (rel instanceof Project project
            && !project.containsOver()
            && project.getProjects().stream().allMatch(QueryFeatures::isRepeatable));
  }

  /**
   * Projections that Calcite left unmerged would grow too large if they were, so they stay apart.
   */
  private List<RexNode> flatten(RelNode rel, boolean underProject) {
    RexBuilder rex = rel.getCluster().getRexBuilder();
    if (!canFlatten(rel)
        || rel instanceof TableScan
        || (underProject && rel instanceof Project project && !project.isMapping())) {
      int first = width;
      width += rel.getRowType().getFieldCount();
      sources.add(new Source(rel, ImmutableBitSet.range(first, width)));
      return RexUtil.shift(Rels.fields(rel), first);
    }
    List<RexNode> in = new ArrayList<>();
    for (RelNode input : rel.getInputs()) {
      in.addAll(
          flatten(
              input,
              rel instanceof Project project
                  ? !project.isMapping()
                  : rel instanceof Filter && underProject));
    }
    if (rel instanceof Project project) {
      return project.getProjects().stream()
          .map(expression -> Rels.mapFields(expression, in::get))
          .toList();
    }
    RexNode condition =
        rel instanceof Join join ? join.getCondition() : ((Filter) rel).getCondition();
    conjuncts.addAll(Rels.conjuncts(rex, Rels.mapFields(condition, in::get)));
    return in;
  }

  /** Returns the table, if the graph reads one and nothing else. */
  @Nullable TableDef soleTable() {
    return sources.size() == 1 ? sources.get(0).table() : null;
  }
}
