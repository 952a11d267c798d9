package dev.nomt4j.sql.internal.plan.run;

import dev.nomt4j.sql.internal.plan.analyze.Conformance;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.adapter.enumerable.RexToLixTranslator;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.externalize.RelWriterImpl;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgramBuilder;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlExplainLevel;
import org.jspecify.annotations.Nullable;

/** A node whose rows come from Java code of ours, which the generated code calls by reference. */
public final class CallbackNode extends AbstractRelNode implements EnumerableRel {
  /** Is given the values of the arguments, and then an Enumerable for each input. */
  public interface Body extends BiFunction<PlanExecution, @Nullable Object[], Enumerable<?>> {}

  static final Method APPLY =
      Types.lookupMethod(BiFunction.class, "apply", Object.class, Object.class);

  private final String name;
  private final Map<String, Object> terms;
  private final RelDataType type;
  private final double rows;
  private final List<RelNode> inputs;
  private final List<RexNode> arguments;
  private final Body body;

  public CallbackNode(
      RelOptCluster cluster,
      String name,
      Map<String, Object> terms,
      RelDataType type,
      double rows,
      List<RelNode> inputs,
      List<RexNode> arguments,
      Body body) {
    super(cluster, cluster.traitSetOf(EnumerableConvention.INSTANCE));
    this.name = name;
    this.terms = terms;
    this.type = type;
    this.rows = rows;
    this.inputs = new ArrayList<>(inputs);
    this.arguments = arguments;
    this.body = body;
  }

  /** Makes a node whose rows are of the same type as its inputs'. */
  static CallbackNode over(String name, List<RelNode> inputs, RelDataType type, Body body) {
    return new CallbackNode(
        inputs.get(0).getCluster(), name, Map.of(), type, 100, inputs, List.of(), body);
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
  public List<RelNode> getInputs() {
    return inputs;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> newInputs) {
    return new CallbackNode(getCluster(), name, terms, type, rows, newInputs, arguments, body);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    List<RexNode> changed = shuttle.apply(arguments);
    return changed.equals(arguments)
        ? this
        : new CallbackNode(getCluster(), name, terms, type, rows, inputs, changed, body);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    inputs.forEach(input -> writer.input("input", input));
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

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    BlockBuilder block = new BlockBuilder();
    JavaTypeFactory types = implementor.getTypeFactory();
    RexProgramBuilder program =
        new RexProgramBuilder(types.builder().build(), getCluster().getRexBuilder());
    arguments.forEach(argument -> program.addProject(argument, null));
    List<Expression> given =
        new ArrayList<>(
            RexToLixTranslator.translateProjects(
                program.getProgram(false),
                types,
                Conformance.INSTANCE,
                block,
                null,
                null,
                DataContext.ROOT,
                new RexToLixTranslator.InputGetterImpl(Map.of()),
                implementor::getCorrelVariableGetter));
    PhysType physical = PhysTypeImpl.of(types, type, JavaRowFormat.ARRAY);
    for (int i = 0; i < inputs.size(); i++) {
      Result input = implementor.visitChild(this, i, (EnumerableRel) inputs.get(i), Prefer.ARRAY);
      given.add(input.physType.convertTo(block.append("input", input.block), physical.getFormat()));
    }
    Expression call =
        Expressions.call(
            implementor.stash(body, BiFunction.class), APPLY, DataContext.ROOT, array(given));
    block.add(Expressions.return_(null, Expressions.convert_(call, Enumerable.class)));
    return implementor.result(physical, block.toBlock());
  }

  static Expression array(List<Expression> values) {
    return Expressions.newArrayInit(Object.class, values.stream().map(Expressions::box).toList());
  }
}
