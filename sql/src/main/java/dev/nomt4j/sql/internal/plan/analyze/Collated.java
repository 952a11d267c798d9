package dev.nomt4j.sql.internal.plan.analyze;

import dev.nomt4j.sql.internal.value.Collation;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.Union;

/** A set operation or a recursion that compares its text by collations, one for each field. */
public final class Collated extends SingleRel {
  public final List<Collation> collations;

  private Collated(RelNode input, List<Collation> collations) {
    super(input.getCluster(), input.getTraitSet(), input);
    this.collations = collations;
  }

  /** Returns the operation itself if no collation has a say in it. */
  public static RelNode of(RelNode operation, List<Collation> collations) {
    boolean compares =
        operation instanceof RepeatUnion recursion
            ? !recursion.all
            : !(operation instanceof Union union && union.all);
    return compares && !collations.stream().allMatch(Collation::isBinary)
        ? new Collated(operation, collations)
        : operation;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new Collated(sole(inputs), collations);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .item("collations", collations.stream().map(Collation::name).toList());
  }
}
