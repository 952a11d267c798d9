package dev.nomt4j.sql.internal.plan.access;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalCorrelate;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;

/** The row on the left of a join by lookup, as the right side's conditions see it. */
final class OuterRow {
  private final RelNode left;
  private final CorrelationId id;
  private final ImmutableBitSet.Builder used = ImmutableBitSet.builder();

  OuterRow(RelNode left) {
    this.left = left;
    this.id = left.getCluster().createCorrel();
  }

  RexNode field(int field) {
    RexBuilder rex = left.getCluster().getRexBuilder();
    used.set(field);
    return rex.makeFieldAccess(rex.makeCorrel(left.getRowType(), id), field);
  }

  boolean isUsed() {
    return !used.isEmpty();
  }

  double rows() {
    return left.getCluster().getMetadataQuery().getRowCount(left);
  }

  RelNode join(RelNode right, JoinRelType type) {
    return LogicalCorrelate.create(left, right, List.of(), id, used.build(), type);
  }
}
