package dev.nomt4j.sql.internal.plan.run;

import dev.nomt4j.sql.internal.plan.operator.Operator;
import dev.nomt4j.sql.internal.plan.operator.PlanExecution;
import dev.nomt4j.sql.internal.plan.operator.Projection;
import dev.nomt4j.sql.internal.plan.operator.RowCursor;
import dev.nomt4j.sql.internal.plan.scalar.Scalar;
import dev.nomt4j.sql.internal.plan.scalar.ScalarCompiler;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.externalize.RelWriterImpl;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlExplainLevel;
import org.jspecify.annotations.Nullable;

/** A leaf of the algebra whose rows come from Java code of ours, such as a table's reader. */
public final class SourceNode extends AbstractRelNode {
  /** Gives the rows, in Calcite's form. */
  public interface Body {
    Iterator<@Nullable Object[]> rows(PlanExecution run, @Nullable Object[] arguments);
  }

  private final String name;
  private final Map<String, Object> terms;
  private final RelDataType type;
  private final double rows;
  private final List<RexNode> arguments;
  private final Body body;

  public SourceNode(
      RelOptCluster cluster,
      String name,
      Map<String, Object> terms,
      RelDataType type,
      double rows,
      List<RexNode> arguments,
      Body body) {
    super(cluster, cluster.traitSet());
    this.name = name;
    this.terms = terms;
    this.type = type;
    this.rows = rows;
    this.arguments = arguments;
    this.body = body;
  }

  Operator toOperator(ScalarCompiler scalars) {
    List<Scalar> values = arguments.stream().map(scalars::compile).toList();
    Body source = body;
    return run -> RowCursor.of(source.rows(run, Projection.evaluate(values, run, new Object[0])));
  }

  @Override
  public String getRelTypeName() {
    return name;
  }

  @Override
  protected RelDataType deriveRowType() {
    return type;
  }

  @Override
  public double estimateRowCount(RelMetadataQuery query) {
    return rows;
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    List<RexNode> changed = shuttle.apply(arguments);
    return changed.equals(arguments)
        ? this
        : new SourceNode(getCluster(), name, terms, type, rows, changed, body);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    terms.forEach(writer::item);
    // Two nodes that print alike may still differ, and Calcite merges those with equal digests.
    return writer
        .itemIf(
            "body",
            body,
            writer.getDetailLevel() != SqlExplainLevel.EXPPLAN_ATTRIBUTES
                || !(writer instanceof RelWriterImpl))
        .itemIf("values", arguments, !arguments.isEmpty());
  }
}
